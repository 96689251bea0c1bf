import type { Readable } from "node:stream";
import { finished } from "node:stream/promises";
import { promisify } from "node:util";
import yauzl from "yauzl";
import { InputError } from "../errors.js";

const MOST_INFLATED_BYTES = 200_000_000;
const MOST_ENTRIES = 10_000;
const SAVE_AS_XLSX = 'Open it in Excel and save it as "Excel Workbook (.xlsx)".';

const ZIP_SIGNATURE = Buffer.from("PK\x03\x04", "latin1");
const COMPOUND_FILE_SIGNATURE = Buffer.from("d0cf11e0", "hex");

export function isZip(bytes: Uint8Array): boolean {
  return ZIP_SIGNATURE.equals(bytes.subarray(0, 4));
}

/** Refuses what is not a whole xlsx file of a sane size. The parser would take plain text, and inflate without bound. */
export async function checkXlsx(buffer: Buffer, file: string): Promise<void> {
  const refuse = (problem: string, remedy: string): InputError => new InputError({ at: { file }, problem, remedy });

  if (COMPOUND_FILE_SIGNATURE.equals(buffer.subarray(0, 4))) {
    throw buffer.includes(Buffer.from("EncryptedPackage", "utf16le"))
      ? refuse("The workbook is protected by a password.", "Open it in Excel and save a copy without the password.")
      : refuse("This is an .xls workbook, in the format of Excel 97-2003.", SAVE_AS_XLSX);
  }
  if (buffer.length === 0) throw refuse("The file is empty.", "Copy or download it again.");
  if (!isZip(buffer)) throw refuse("This is not an Excel workbook, whatever its name says.", SAVE_AS_XLSX);

  try {
    const { zip, entries } = await listEntries(buffer);
    const inflated = entries.reduce((total, entry) => total + entry.uncompressedSize, 0);
    if (inflated > MOST_INFLATED_BYTES) {
      throw refuse(
        `The workbook unpacks to ${Math.ceil(inflated / 1e6)} MB, and the limit is ${MOST_INFLATED_BYTES / 1e6} MB.`,
        "Save a copy with only the sheets that the model reads.",
      );
    }
    if (!entries.some((entry) => /(^|\/)workbook\d*\.xml$/i.test(entry.fileName))) {
      throw refuse("This is not a workbook in the .xlsx format.", SAVE_AS_XLSX);
    }
    // Reading each entry proves its declared size: the stream fails as soon as it gives more.
    const open = promisify<yauzl.Entry, Readable>(zip.openReadStream.bind(zip));
    for (const entry of entries) await finished((await open(entry)).resume());
  } catch (error) {
    throw error instanceof InputError ? error : damagedWorkbook(file);
  }
}

export function damagedWorkbook(file: string): InputError {
  return new InputError({
    at: { file },
    problem: "The workbook is damaged or cut off.",
    remedy: "Copy or download it again, or let Excel repair it and save it.",
  });
}

function listEntries(buffer: Buffer): Promise<{ zip: yauzl.ZipFile; entries: yauzl.Entry[] }> {
  return new Promise((resolve, reject) => {
    yauzl.fromBuffer(buffer, { validateEntrySizes: true }, (error, zip) => {
      if (error || zip.entryCount > MOST_ENTRIES) return reject(error ?? new Error("Too many entries"));
      const entries: yauzl.Entry[] = [];
      zip.on("entry", (entry: yauzl.Entry) => entries.push(entry));
      zip.on("error", reject);
      zip.on("end", () => resolve({ zip, entries }));
    });
  });
}
