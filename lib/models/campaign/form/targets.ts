// What a form's analyzers make of its observations: the targets, and the rules that score them.
import gammaln from "@stdlib/math-base-special-gammaln";
import { InputError, type Place } from "../../../base/errors.js";
import type { Target } from "../../../fit/terms.js";
import { Problems, suggest } from "../../../input/problems.js";
import { fold } from "../../../input/sheet.js";
import { log } from "../../../random/portable-math.js";
import {
  type Analyzer,
  type Channel,
  CHANNELS,
  type Quantity,
  type Rules,
  type ScoredRow,
  type SiteCount,
} from "../scoring/rules.js";
import { type AnalyzerRow, channelNamed, readAnalyzers } from "./analyzers.js";
import { channelOf, type ObservationRow, readObservations } from "./observations.js";
import { type FormBook, type Page, showBin } from "./pages.js";
import { type FormNode, isScaled, readNodes, readSiteCount } from "./site.js";

const ALL = "All";
const SEXES = ["Male", "Female", "Both"] as const;
/** The labs' two sigmas are those of a 95 % interval. */
const SIGMAS = 1.96;

/** The cells that ask for a count. */
export interface Cells {
  year: Place;
  ages: Place;
  node?: Place;
}

/** `targets` and `cells` go with the rules' quantities. */
export interface FormTargets {
  targets: Target[];
  rules: Rules;
  cells: Cells[];
  siteCells?: Cells;
  /** Present if the labs' scaling goes wrong on this form. */
  miscount?: { times: SiteCount["times"]; problem: string; at: Place };
}

/** Throws an `InputError` with every fault that it finds. Otherwise its warnings and notes go to `problems`. */
export async function readTargets(book: FormBook, problems: Problems): Promise<FormTargets> {
  const pages = await book.pages(/^(site|analyzers|obs.+)$/);
  const named = (name: string): Page | undefined => pages.find(({ sheet }) => fold(sheet.name) === fold(name));
  const needed = (name: string): Page => {
    const page = named(name);
    if (page) return page;
    throw new InputError({
      at: { file: book.file },
      problem: `This is not a whole ingest form: it has no sheet ${name}.`,
      remedy: "Give the form that holds the observations.",
    });
  };
  const own = new Problems();
  const analyzers = readAnalyzers(needed("Analyzers"), own);
  const sheets = pages.filter(({ sheet }) => /^obs[\s_-]/i.test(sheet.name));
  const gatherer = new Gatherer(() => readNodes(needed("Site"), own), named("Observations metadata"), own);
  const rows = new Map<Channel, ObservationRow[]>();
  const unread = new Set<Channel>();
  for (const page of sheets) {
    const channel = channelNamed(channelOf(page));
    if (!channel || !analyzers.some((one) => one.channel === channel)) {
      own.note(
        page.at,
        `No analyzer takes ${channelOf(page)}, so this sheet is not used.`,
        "Add one if it should count.",
      );
      continue;
    }
    const found = own.attemptNow(() => readObservations(page, channel, own));
    if (found) rows.set(channel, [...(rows.get(channel) ?? []), ...found]);
    else unread.add(channel);
  }
  const scored = analyzers
    .filter(({ channel }) => !unread.has(channel))
    .flatMap((analyzer) => own.attemptNow(() => gatherer.take(analyzer, rows.get(analyzer.channel) ?? [])) ?? []);
  const { targets, quantities, cells } = gatherer;
  const site = quantities.some((one) => one.isScaled)
    ? own.attemptNow(() => readSiteCount(needed("Site"), own))
    : undefined;
  if (!own.hasErrors) {
    for (const [channel, all] of rows) gatherer.noteUntaken(channel, all);
    const total = targets.reduce((sum, { weight }) => sum + weight, 0);
    if (total === 0) own.error(analyzers[0].at, "Every analyzer's weight is 0.", "Give one a weight above 0.");
    for (const target of targets) target.weight *= targets.length / total;
  }
  own.throwIfErrors();
  for (const problem of own.all) problems.add(problem);
  return {
    targets,
    rules: { quantities, analyzers: scored, ...(site && { site: site.count }) },
    cells,
    siteCells: site?.cells,
    miscount: site && miscountIn(sheets),
  };
}

/** The labs add up the simulated people once for each gender that the Population sheet mentions. */
function miscountIn(sheets: readonly Page[]): FormTargets["miscount"] {
  const page = sheets.find((one) => channelNamed(channelOf(one)) === "Population");
  const ignored = new Problems();
  const rows = page && ignored.attemptNow(() => readObservations(page, "Population", ignored));
  const names = SEXES.filter((sex) => rows?.some(({ gender }) => fold(gender.text) === fold(sex)));
  const timesOf = (sex: string): number => names.filter((name) => name === sex || name === "Both").length;
  const times: SiteCount["times"] = [timesOf("Male"), timesOf("Female")];
  if (names.length === 0 || times.every((count) => count === 1)) return undefined;
  const [men, women] = times.map((count) => ["not at all", "once", "twice"][count]);
  const problem = `This sheet's genders are ${names.join(", ")}, so in scaling to the site's population the labs' scripts count men ${men} and women ${women}.`;
  return { times, problem, at: page!.at };
}

/** Makes one target of each row that any analyzer takes. */
class Gatherer {
  readonly targets: Target[] = [];
  readonly quantities: Quantity[] = [];
  readonly cells: Cells[] = [];
  /** A row's place in those lists. Undefined if it is faulty. */
  private readonly taken = new Map<ObservationRow, number | undefined>();
  private readonly said = new Set<string>();
  private nodes: FormNode[] | undefined;

  constructor(
    private readonly readNodesOnce: () => FormNode[],
    private readonly metadata: Page | undefined,
    private readonly problems: Problems,
  ) {}

  take({ at, ...analyzer }: AnalyzerRow, all: readonly ObservationRow[]): Analyzer {
    const { problems } = this;
    const { channel, distribution, provinciality, ageBins } = analyzer;
    const inScope = all
      .filter(({ province }) => province.isFilled("The province", problems))
      .filter(({ province }) => (fold(province.text) === fold(ALL)) === (provinciality === "Non-provincial"));
    const binOf = ({ ageBin }: ObservationRow): string => showBin(ageBin.ageBin("The age bin", problems) ?? [0, 0]);
    const chosen = ageBins ? inScope.filter((row) => ageBins.includes(binOf(row))) : inScope;
    const wanted = provinciality === "Provincial" ? "of a province" : "whose province is All";
    if (chosen.length === 0)
      problems.error(
        at,
        `This analyzer takes nothing: there is no observation of ${channel} ${wanted}${ageBins ? " in its age bins" : ""}.`,
        `Add them to the sheet Obs-${channel}, or change or clear the analyzer's row.`,
      );
    else
      for (const bin of ageBins?.filter((one) => !chosen.some((row) => binOf(row) === one)) ?? [])
        problems.warning(
          at,
          `There is no observation of ${channel} ${wanted} at ages ${bin}.`,
          "Check the custom age bins.",
        );

    const scaled = isScaled(channel, this.metadata, problems);
    const rows = chosen.flatMap((row): ScoredRow[] => {
      const isNew = !this.taken.has(row);
      if (isNew) this.taken.set(row, this.add(channel, scaled, row));
      const quantity = this.taken.get(row);
      const isBeta = distribution === "Beta";
      const given = row.spreadUnder(distribution).positive(isBeta ? "The effective_count" : "The two_sigma", problems);
      const share = row.weight.text === "" ? 1 : row.weight.positive("The weight", problems, true);
      if (quantity === undefined || given === undefined || share === undefined) return [];
      const target = this.targets[quantity];
      const spread = isBeta ? given : given / SIGMAS;
      if (isNew) target[isBeta ? "sample" : "sd"] = spread;
      const peak = isBeta ? peakOfBeta(target.value, spread) : -log(2 * Math.PI * spread * spread) / 2;
      return [{ quantity, observed: target.value, spread, peak, share }];
    });
    this.shareAmongRepeats(rows);
    const total = rows.reduce((sum, { share }) => sum + share, 0);
    if (rows.length > 0 && total === 0)
      problems.error(
        at,
        "Every row that this analyzer takes has the weight 0.",
        "Give one a weight, or clear the analyzer's row.",
      );
    for (const row of rows) this.targets[row.quantity].weight += analyzer.weight * (row.share /= total);
    return { ...analyzer, rows };
  }

  noteUntaken(channel: Channel, all: readonly ObservationRow[]): void {
    const rest = all.filter((row) => !this.taken.has(row));
    if (rest.length > 0)
      this.problems.note(
        rest[0].year.at,
        `No analyzer takes ${rest.length} of the ${all.length} observations of ${channel}, of which this is the first.`,
        "If they should count, add an analyzer for their provinciality or age bins.",
      );
  }

  /** The labs group rows by their stratifiers, so that repeats have one row's weight between them. */
  private shareAmongRepeats(rows: readonly ScoredRow[]): void {
    const groups = new Map<string, ScoredRow[]>();
    for (const row of rows) {
      const key = JSON.stringify(this.quantities[row.quantity]);
      groups.set(key, [...(groups.get(key) ?? []), row]);
    }
    for (const group of groups.values()) {
      if (group.length === 1) continue;
      const [first, second] = group.map(({ quantity }) => this.targets[quantity]);
      this.problems.warning(
        second.at,
        `${first.measure} of ${first.group} in ${first.year} is also in cell ${first.at.cell}. They share that row's weight.`,
        "Remove one, unless they are from different surveys.",
      );
      const share = group[0].share / group.length;
      for (const row of group) row.share = share;
    }
  }

  private add(channel: Channel, scaled: boolean, row: ObservationRow): number | undefined {
    const { problems } = this;
    const year = row.year.year("The year", problems);
    const sex = row.gender.choice("The gender", SEXES, problems);
    const ages = row.ageBin.ageBin("The age bin", problems);
    const value = row.value.positive(`The value of ${channel}`, problems, true);
    const isNational = fold(row.province.text) === fold(ALL);
    const node = isNational ? undefined : this.nodeOf(row);
    if (value !== undefined && value > 1 && CHANNELS[channel] === "fraction")
      problems.error(row.value.at, `${channel} is ${value}, but it is a fraction.`, "Enter 0.25 for 25%.");
    if (year === undefined || !sex || !ages || value === undefined || (!isNational && !node)) return undefined;
    if (!Number.isInteger(year) && this.isFirst(`half year of ${channel}`))
      problems.warning(
        row.year.at,
        channel === "Incidence"
          ? `The year ${year} is not whole. Incidence is taken from ${year} to ${year + 1}, and likewise in such rows below.`
          : `The year ${year} is not whole. Half a year is added to every year, so ${channel} is read at the start of ${year + 0.5}, and likewise in such rows below.`,
        `For the middle of ${Math.floor(year)}, enter ${Math.floor(year)}.`,
      );
    this.quantities.push({
      channel,
      year,
      ...(node && { node: node.id }),
      ...(sex !== "Both" && { female: sex === "Female" ? 1 : 0 }),
      ages,
      isScaled: scaled,
    });
    this.cells.push({ year: row.year.at, ages: row.ageBin.at, node: node?.at });
    const place = node?.name ?? ALL;
    const age = ages.every(Number.isInteger) ? `${ages[0]}-${ages[1] - 1}` : `${ages[0]} to under ${ages[1]}`;
    const group = [node?.name, sex === "Both" ? undefined : sex, age].filter(Boolean).join(" ");
    const target: Target = {
      measure: channel,
      group,
      year,
      value,
      weight: 0,
      use: "fitted",
      place,
      sex,
      age,
      at: row.value.at,
    };
    return this.targets.push(target) - 1;
  }

  private nodeOf({ province: { text, at } }: ObservationRow): FormNode | undefined {
    const nodes = (this.nodes ??= this.readNodesOnce());
    const node = nodes.find(({ name }) => fold(name) === fold(text));
    if (!node && this.isFirst(`province ${text}`))
      this.problems.error(
        at,
        `The province "${text}" is not a node of the sheet Site.`,
        `${suggest(text, [ALL, ...nodes.map(({ name }) => name)])}Enter All or a node's name, or add the node there.`,
      );
    return node;
  }

  private isFirst(subject: string): boolean {
    return !this.said.has(subject) && Boolean(this.said.add(subject));
  }
}

/** The log density of Beta(1 + ny, 1 + n(1 − y)) at y. */
function peakOfBeta(y: number, n: number): number {
  const part = (share: number): number => (share === 0 ? 0 : n * share * log(share)) - gammaln(1 + n * share);
  return part(y) + part(1 - y) + gammaln(2 + n);
}
