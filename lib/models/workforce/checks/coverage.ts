import type { Problems } from "../../../input/problems.js";
import { type Coverage, groupBy, placeOf, type Table } from "../workbook.js";

export function checkCoverage(table: Table<Coverage>, problems: Problems): void {
  for (const [task, years] of groupBy(table.rows, (cell) => cell.Indicator)) {
    if (!years.every((cell) => cell.Coverage >= 0 && cell.Coverage <= 1)) continue;
    const moves = years.slice(1).map((cell, index) => Math.sign(cell.Coverage - years[index].Coverage));
    const direction = moves.find((move) => move !== 0);
    const turn = direction === undefined ? -1 : moves.indexOf(-direction);
    if (turn < 0) continue;
    problems.warning(
      placeOf(table, years[turn + 1], "Coverage"),
      `The coverage of ${task} changes direction in Year ${turn + 1}.`,
      "Check the figures. A blank cell counts as 1.",
    );
  }
}
