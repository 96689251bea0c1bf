// A form's quantities, as a by-age report gives them.
import type { Problems } from "../../../input/problems.js";
import type { ReportFile } from "../../kit/scoring.js";
import { COLUMN, Counts } from "../scoring/counts.js";
import { type Channel, HALF_YEAR, momentsOf } from "../scoring/rules.js";
import { checkEdges, checkNodes, checkYears, isSameAge, needsOf, rulesFor } from "./needs.js";
import { type AgeReport, readAgeReport, type ReportCount } from "./report-file.js";
import type { FormTargets } from "./targets.js";

/** In years. EMOD's newer format writes its rows a step early, and the labs' step is a month. */
const MOST_OFFSET = 0.13;
const UNNOTICED_OFFSET = 0.02;

const COUNTS_OF: Record<Channel, ReportCount[]> = {
  Population: ["Population"],
  OnART: ["Population", "On_ART"],
  Prevalence: ["Population", "Infected"],
  ARTCoverage: ["Infected", "On_ART"],
  ARTPrevalence: ["Infected", "On_ART"],
  Incidence: ["Population", "Infected", "Newly Infected"],
};

/** Throws an `InputError` if the report lacks anything that the form asks for. */
export async function countsInReport(
  form: FormTargets,
  { file, bytes }: ReportFile,
  problems: Problems,
): Promise<Counts> {
  const { moments } = new Counts(form.rules);
  const report = await readAgeReport(bytes, {
    file,
    counts: form.rules.quantities.flatMap(({ channel }) => COUNTS_OF[channel]),
    isWanted: (year) =>
      moments.some((moment) => year > moment - HALF_YEAR - MOST_OFFSET && year <= moment + MOST_OFFSET),
  });
  const times = new Times([...report.years.keys()]);
  check(form, report, times, file, problems);
  const counts = new Counts(rulesFor(form, report.edges, problems));
  problems.throwIfErrors();

  const add = (moment: number, year: number, columns: readonly (number | undefined)[]): void => {
    for (const { node, female, age, counts: found } of report.years.get(year)!.rows!.values()) {
      const band = counts.edges.findLastIndex((edge) => edge <= age || isSameAge(edge, age));
      if (band < 0) continue;
      const start = counts.startOf(moment, counts.placeOf(node), female, band);
      columns.forEach((column, index) => column !== undefined && (counts.cells[start + column] += found[index]));
    }
  };
  moments.forEach((moment, index) => {
    add(index, times.nearest(moment)!, [COLUMN.people, COLUMN.infected, COLUMN.onArt, COLUMN.newlyInfected]);
    for (const year of times.halfYearTo(moment) ?? [])
      add(index, year, [undefined, undefined, undefined, COLUMN.infectedInHalfYear]);
  });
  warnOfOddTimes(moments, report, times, file, problems);
  if (report.otherStrata.length > 0 && form.rules.quantities.some(({ channel }) => channel === "Incidence"))
    problems.note(
      { file },
      `The rows are added up over ${report.otherStrata.join(", ")}. The labs' standard script does not allow for that, and overstates incidence.`,
      "To compare with it, use a report with no stratum but sex, age and circumcision.",
    );
  return counts;
}

/** The times at which a report has rows, in order. */
class Times {
  /** The usual time from one to the next. */
  private readonly gap: number;

  constructor(readonly years: readonly number[]) {
    const gaps = years.slice(1).map((year, index) => year - years[index]);
    this.gap = gaps.toSorted((a, b) => a - b)[(gaps.length - 1) >> 1] ?? Infinity;
  }

  nearest(moment: number): number | undefined {
    const best = this.years.reduce((a, b) => (Math.abs(b - moment) < Math.abs(a - moment) ? b : a));
    return Math.abs(best - moment) <= MOST_OFFSET ? best : undefined;
  }

  /** Those whose events together are of the half year up to a moment, if any are. */
  halfYearTo(moment: number): number[] | undefined {
    const end = this.nearest(moment);
    const within = this.years.filter((year) => year <= end! && year > end! - HALF_YEAR + this.gap / 2);
    return Math.abs(within.length * this.gap - HALF_YEAR) < Math.min(MOST_OFFSET, this.gap / 2) ? within : undefined;
  }
}

function check(form: FormTargets, report: AgeReport, times: Times, file: string, problems: Problems): void {
  const { years } = times;
  const shown = years.length > 3 ? `${years[0]}, ${years[1]} … ${years.at(-1)}` : years.join(", ");
  checkYears(
    form,
    (need) =>
      momentsOf(need).every((moment) =>
        need.channel === "Incidence" ? times.halfYearTo(moment) : times.nearest(moment) !== undefined,
      ),
    {
      lack: `${file} has rows at ${shown}, and so lacks`,
      remedy:
        "Run it again over those years, with Report_HIV_Period 365 and a whole Report_HIV_ByAgeAndGender_Start_Year before them.",
    },
    problems,
  );
  checkNodes(form, report.nodes, "report", problems);
  checkEdges(form, report.edges, ", and run it again", problems);
  const [men, women] = form.rules.site?.times ?? [1, 1];
  const bySex = needsOf(form).find(({ female }) => female !== undefined);
  if (!report.hasSexes && (bySex || men !== women))
    problems.error(
      { file },
      "The report has no column Gender, and the form has observations of one sex.",
      "Run it again with Report_HIV_ByAgeAndGender_Collect_Gender_Data 1.",
    );
}

function warnOfOddTimes(moments: number[], report: AgeReport, times: Times, file: string, problems: Problems): void {
  const moved = moments.find((moment) => Math.abs(times.nearest(moment)! - moment) > UNNOTICED_OFFSET);
  if (moved !== undefined)
    problems.warning(
      { file },
      `The rows at ${times.nearest(moved)} are read for ${moved}, and so on. The labs' scripts would refuse this report.`,
      "For rows on whole and half years, set Report_HIV_ByAgeAndGender_Use_Old_Format to 1.",
    );
  const sizes = [...report.years.values()].map(({ lines }) => lines).toSorted((a, b) => a - b);
  const usual = sizes[sizes.length >> 1];
  const odd = [...report.years].find(([, { lines, rows }]) => rows && lines !== usual);
  if (odd)
    problems.warning(
      { file },
      `The report has ${odd[1].lines} rows at ${odd[0]}, where most times have ${usual}, so people may be missed or counted twice.`,
      "Check that it is whole, and of one simulation.",
    );
}
