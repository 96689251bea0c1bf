// Finds and reads the campaign and demographics files that a config names.
import { posix } from "node:path";
import type { Place } from "../../../base/errors.js";
import { decodeText } from "../../../input/decode.js";
import type { InputFiles } from "../../../input/files.js";
import { readJsonDocument } from "../../../input/json-document.js";
import { type Document, isRemark, type Located } from "../../../input/located.js";
import { findInAnyCase, resolveBeside } from "../../../input/named-file.js";
import { Problems, suggest } from "../../../input/problems.js";
import { findNamed } from "../../../input/saved-copies.js";
import type { Override } from "../../model.js";
import { isRenaming, namesOfFiles, overrideFiles } from "../paths/override.js";
import type { CampaignFiles } from "../files/prepared.js";

/** EMOD looks in folders that are given on its command line. These are where labs keep the files, from the config's. */
const USUAL_FOLDERS = [".", "../Static", "Static", "Assets", "../Assets"];

export class NamedFiles {
  /** `config` is the path of the config, or of a campaign that comes alone. */
  constructor(
    private readonly files: InputFiles,
    readonly config: string,
    private readonly problems: Problems,
  ) {}

  async load(path: string): Promise<Document> {
    return readJsonDocument(await this.files.read(path), posix.basename(path), this.problems, isRemark);
  }

  /** Where several folders have a file of that name, the folder in the name decides, or else the usual order. */
  async find(name: string, at: Place = {}): Promise<string | undefined> {
    const { files, config, problems } = this;
    const { dir, base } = posix.parse(name.replaceAll("\\", "/"));
    const folder = posix.basename(dir).toLowerCase();
    const candidates = [await findNamed(files, config, { name, at }, problems)];
    for (const usual of USUAL_FOLDERS)
      candidates.push(await findInAnyCase(files, resolveBeside(config, `${usual}/${base}`)));
    const found: string[] = [];
    for (const path of new Set(candidates)) if (path && (await files.kindOf(path)) === "file") found.push(path);

    const byName =
      folder !== "" && found[0] === candidates[0]
        ? found[0]
        : found.find((path) => posix.basename(posix.dirname(path)).toLowerCase() === folder);
    const chosen = byName ?? found.at(0);
    const shown = (path: string): string => posix.relative(`/${posix.dirname(config)}/..`, `/${path}`);
    const textOf = async (path: string): Promise<string> =>
      decodeText(await files.aside().read(path)).replaceAll(/\s+/g, "");
    for (const other of found.filter((path) => path !== chosen)) {
      if ((await textOf(other)) === (await textOf(chosen!))) continue;
      problems[byName ? "note" : "warning"](
        at,
        `"${name}" is taken to be ${shown(chosen!)}, and not ${shown(other)}, which differs from it.`,
        "If the other is meant, give its folder in the name. Otherwise remove or rename it.",
      );
    }
    return chosen;
  }

  /** Undefined once the reason has been reported. */
  async loadNamed({ value, at }: Pick<Located, "value"> & { at: Place }): Promise<Document | undefined> {
    const name = typeof value === "string" ? value : "";
    const found = await this.find(name, at);
    if (found) return this.problems.attempt(() => this.load(found));
    const siblings = await this.files.list(posix.dirname(this.config));
    this.problems.error(
      at,
      `The file "${name}" is missing.`,
      `${suggest(posix.basename(resolveBeside(this.config, name)), siblings)}Put it beside the config, or correct its name.`,
    );
    return undefined;
  }

  /** Adds, once each, the files that these overrides put in place of the config's own. */
  async withAlternatives(prepared: CampaignFiles, overrides: readonly Override[]): Promise<CampaignFiles> {
    const namesIn = (files: CampaignFiles): string[] => Object.values(namesOfFiles(files)).flat();
    const seen = new Set(["", ...namesIn(prepared)]);
    const alternatives = new Map<string, Document>();
    for (const override of overrides.filter(isRenaming)) {
      for (const name of namesIn(overrideFiles(prepared, [override], new Problems()))) {
        if (seen.has(name)) continue;
        seen.add(name);
        const document = await this.loadNamed({ value: name, at: override.at });
        if (document) alternatives.set(name, document);
      }
    }
    return alternatives.size > 0 ? { ...prepared, alternatives: Object.fromEntries(alternatives) } : prepared;
  }
}
