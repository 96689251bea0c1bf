import type { InputFiles } from "../../../input/files.js";

export const TAKES = "a PACE-HRH workbook (.xlsx), or a folder of its sheets as CSV files";

export async function isWorkbook(files: InputFiles, path: string): Promise<boolean> {
  if ((await files.kindOf(path)) === "file") return /\.(xls[xmb]?|xlt[xm]|ods)$/i.test(path);
  return (await files.list(path)).some((name) => /\.csv$/i.test(name));
}
