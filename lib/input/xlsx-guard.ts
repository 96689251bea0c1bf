import type { Readable } from "node:stream";
import { buffer as buffered } from "node:stream/consumers";
import { promisify } from "node:util";
import { crc32 } from "node:zlib";
import { utils } from "@e965/xlsx";
import yauzl from "yauzl";
import { InputError } from "../errors.js";

// The parser holds every part in memory, and makes an object of each XML element. A cell takes about two elements.
const MOST_INFLATED_BYTES = 30_000_000;
const MOST_ELEMENTS = 1_200_000;
const MOST_LINKED_CELLS = 200_000;
const MOST_ENTRIES = 10_000;
const KEEP_LESS = "Save a copy with only the sheets that the model reads, and without pictures.";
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
        KEEP_LESS,
      );
    }
    if (!entries.some((entry) => /(^|\/)workbook\d*\.xml$/i.test(entry.fileName))) {
      throw refuse("This is not a workbook in the .xlsx format.", SAVE_AS_XLSX);
    }
    // Reading each entry proves its declared size: the stream fails as soon as it gives more.
    const open = promisify<yauzl.Entry, Readable>(zip.openReadStream.bind(zip));
    let elements = 0;
    let linked = 0;
    for (const entry of entries) {
      const content = await buffered(await open(entry));
      if (crc32(content) !== entry.crc32) throw damagedWorkbook(file);
      if (/\.xml$/i.test(entry.fileName)) {
        elements += elementsIn(content);
        linked += linkedCellsIn(content);
      }
    }
    if (linked > MOST_LINKED_CELLS)
      throw refuse(
        "A hyperlink covers whole columns, or a great many cells.",
        "Remove it in Excel and save the workbook.",
      );
    if (elements > MOST_ELEMENTS)
      throw refuse(`The workbook is too large: the limit is about ${MOST_ELEMENTS / 2} cells in all.`, KEEP_LESS);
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

function elementsIn(xml: Buffer): number {
  const [opening, slash] = Buffer.from("</");
  let count = 0;
  for (let at = 0; at < xml.length; at++) if (xml[at] === opening && xml[at + 1] !== slash) count++;
  return count;
}

/** The parser makes a cell for each that a hyperlink covers, filled or not. */
function linkedCellsIn(xml: Buffer): number {
  let count = 0;
  for (const [, range] of xml.toString("latin1").matchAll(/<(?:\w+:)?hyperlink\s[^<>]*?\bref=["']([\w:$]+)/g)) {
    const { s: start, e: end } = utils.decode_range(range);
    count += Math.abs((end.r - start.r + 1) * (end.c - start.c + 1));
  }
  return count;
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
