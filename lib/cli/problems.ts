import { describePlace, type Problem } from "../errors.js";
import { counted, tell } from "./terminal.js";

const WARNINGS_SHOWN = 5;

export function problemLines(problems: readonly Problem[]): string[] {
  return problems.flatMap(({ level, at, problem, remedy }) => {
    const place = describePlace(at);
    return [`${level}: ${place && `${place}: `}${problem}`, `  ${remedy}`];
  });
}

export function problemTally(problems: readonly Problem[]): string {
  const tally = (level: Problem["level"]): string =>
    counted(problems.filter((problem) => problem.level === level).length, level);
  return `${tally("error")}, ${tally("warning")} and ${tally("note")}`;
}

/** Shows the first few warnings, so that they do not bury the result. */
export function tellWarnings(problems: readonly Problem[]): void {
  const shown = problems.filter(({ level }) => level === "warning").slice(0, WARNINGS_SHOWN);
  tell(problemLines(shown));
  const rest = problems.length - shown.length;
  if (rest > 0)
    tell(
      `${counted(rest, shown.length > 0 ? "more remark" : "remark")} on the input: \`carecast validate\` lists them all, as does run.json.`,
    );
}
