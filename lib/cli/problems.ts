import { describePlace, type Problem } from "../base/errors.js";
import { groupProblems, particularsOf } from "../input/problem-groups.js";
import { counted, tell } from "./terminal.js";

const WARNINGS_SHOWN = 5;
const NOTES_SHOWN = 3;
/** Each of these has to be mended, so more of a kind are given in full. */
const ERRORS_OF_A_KIND = 5;
const OTHER_PLACES = 3;

function headline({ level, at, problem }: Problem): string {
  const place = describePlace(at);
  return `${level}: ${place && `${place}: `}${problem}`;
}

/** Every problem in full. */
export function allProblemLines(problems: readonly Problem[]): string[] {
  return problems.flatMap((problem) => [headline(problem), `  ${problem.remedy}`]);
}

/** The first problem to say each thing. Nearly equal files say the same things again. */
function distinct(group: readonly Problem[]): Problem[] {
  const said = new Set<string>();
  return group.filter(({ problem }) => !said.has(problem) && said.add(problem));
}

function othersLine(shown: readonly Problem[], group: readonly Problem[]): string[] {
  const others = [...new Set([...distinct(group), ...group])].filter((one) => !shown.includes(one));
  if (others.length === 0) return [];
  const known = particularsOf(shown[0]);
  const places = others.slice(0, OTHER_PLACES).map((one) => {
    const { at } = one;
    const place = describePlace({
      ...at,
      file: at.file === shown[0].at.file && (at.line ?? at.sheet) ? undefined : at.file,
      sheet: at.cell && at.sheet === shown[0].at.sheet ? undefined : at.sheet,
      path: at.line ? undefined : at.path,
    });
    const difference = particularsOf(one).find((particular) => !known.includes(particular));
    return difference === undefined ? place : `${place} (${difference})`;
  });
  const files = new Set(group.map(({ at }) => at.file)).size;
  const rest = others.length > OTHER_PLACES ? "; …" : "";
  return [`  ${others.length} more like it${files > 1 ? `, over ${files} files` : ""}: ${places.join("; ")}${rest}`];
}

function groupLines(group: readonly Problem[]): string[] {
  const shown = distinct(group).slice(0, group[0].level === "error" ? ERRORS_OF_A_KIND : 1);
  return [...allProblemLines(shown), ...othersLine(shown, group)];
}

function noteLines(groups: readonly Problem[][]): string[] {
  if (groups.length <= NOTES_SHOWN) return groups.flatMap(groupLines);
  const rest = groups.slice(NOTES_SHOWN).flat().length;
  return [
    ...groups
      .slice(0, NOTES_SHOWN)
      .map(([first, ...others]) => headline(first) + (others.length > 0 ? ` (${others.length} more like it)` : "")),
    `${counted(rest, "other note")}.`,
  ];
}

/** One entry for each kind of problem, with the gravest first. */
export function problemLines(problems: readonly Problem[]): string[] {
  const groups = groupProblems(problems);
  const isNote = ([{ level }]: Problem[]): boolean => level === "note";
  return [
    ...groups.filter((group) => !isNote(group)).flatMap(groupLines),
    ...noteLines(groups.filter(isNote)),
    ...(groups.length < problems.length || groups.filter(isNote).length > NOTES_SHOWN
      ? ["`carecast validate --all` gives each in full."]
      : []),
  ];
}

export function problemTally(problems: readonly Problem[]): string {
  const tally = (level: Problem["level"]): string =>
    counted(problems.filter((problem) => problem.level === level).length, level);
  return `${tally("error")}, ${tally("warning")} and ${tally("note")}`;
}

/** Shows the gravest few kinds of warning, so that they do not bury the result. */
export function tellWarnings(problems: readonly Problem[]): void {
  const shown = groupProblems(problems.filter(({ level }) => level === "warning")).slice(0, WARNINGS_SHOWN);
  tell(shown.flatMap(groupLines));
  const rest = problems.length - shown.flat().length;
  if (rest > 0)
    tell(
      `${counted(rest, shown.length > 0 ? "more remark" : "remark")} on the input: \`carecast validate --all\` lists them all, as does run.json.`,
    );
}
