import type { Readable } from "node:stream";
import { buffer as buffered } from "node:stream/consumers";
import { promisify } from "node:util";
import { crc32 } from "node:zlib";
import { utils } from "@e965/xlsx";
import { zipSync } from "fflate";
import yauzl from "yauzl";
import { InputError } from "../base/errors.js";

// These bound what the parser is given. It holds every part in memory, and makes an object of each XML element.
const MOST_PARSED_BYTES = 30_000_000;
// A cell takes about two elements.
const MOST_ELEMENTS = 1_200_000;
const MOST_LINKED_CELLS = 200_000;
const MOST_ENTRIES = 10_000;
const KEEP_LESS = "Copy the sheets that the model reads into a new workbook, without their unused rows and columns.";
const SAVE_AS_XLSX = 'Open it in Excel and save it as "Excel Workbook (.xlsx)".';

const ZIP_SIGNATURE = Buffer.from("PK\x03\x04", "latin1");
const COMPOUND_FILE_SIGNATURE = Buffer.from("d0cf11e0", "hex");

// Real workbooks carry large data sheets, pictures and caches that no model reads. Those are never unpacked.
const NOT_NEEDED =
  /(^|\/)(worksheets|chartsheets|media|drawings|charts|pivotCache|pivotTables|externalLinks|embeddings|model|theme)\/|(calcChain|comments\d*)\.xml$/i;

export interface Archive {
  /** An xlsx file with only the sheets that have these relationship ids, checked and uncompressed. */
  extract(sheetIds: readonly string[]): Promise<Buffer>;
  /** The numbers of the rows that a sheet hides, once it has been extracted. */
  hiddenRows(sheetId: string): Set<number>;
}

/** Refuses what is not a whole xlsx file of a sane size. The parser would take plain text, and inflate without bound. */
export async function openArchive(buffer: Buffer, file: string): Promise<Archive> {
  const refuse = (problem: string, remedy: string): InputError => new InputError({ at: { file }, problem, remedy });

  if (COMPOUND_FILE_SIGNATURE.equals(buffer.subarray(0, 4))) {
    throw buffer.includes(Buffer.from("EncryptedPackage", "utf16le"))
      ? refuse("The workbook is protected by a password.", "Open it in Excel and save a copy without the password.")
      : refuse("This is an .xls workbook, in the format of Excel 97-2003.", SAVE_AS_XLSX);
  }
  if (buffer.length === 0) throw refuse("The file is empty.", "Copy or download it again.");
  if (!ZIP_SIGNATURE.equals(buffer.subarray(0, 4)))
    throw refuse("This is not an Excel workbook, whatever its name says.", SAVE_AS_XLSX);

  const damaged = (): never => {
    throw damagedWorkbook(file);
  };
  const { zip, entries } = await listEntries(buffer).catch(damaged);
  if (!entries.some((entry) => /(^|\/)workbook\d*\.xml$/i.test(entry.fileName))) {
    throw refuse("This is not a workbook in the .xlsx format.", SAVE_AS_XLSX);
  }

  const open = promisify<yauzl.Entry, Readable>(zip.openReadStream.bind(zip));
  const parts = new Map<string, Buffer>();
  const totals = { bytes: 0, elements: 0, linked: 0 };
  const unpack = async (wanted: readonly yauzl.Entry[]): Promise<void> => {
    const fresh = wanted.filter(({ fileName }) => !parts.has(fileName));
    totals.bytes += fresh.reduce((sum, entry) => sum + entry.uncompressedSize, 0);
    if (totals.bytes > MOST_PARSED_BYTES) {
      throw refuse(
        `What the model reads unpacks to ${Math.ceil(totals.bytes / 1e6)} MB, and the limit is ${MOST_PARSED_BYTES / 1e6} MB.`,
        KEEP_LESS,
      );
    }
    for (const entry of fresh) {
      // Reading an entry proves its declared size: the stream fails as soon as it gives more.
      const content = await open(entry).then(buffered).catch(damaged);
      if (crc32(content) !== entry.crc32) damaged();
      parts.set(entry.fileName, content);
      totals.elements += elementsIn(content);
      totals.linked += linkedCellsIn(content);
    }
    if (totals.linked > MOST_LINKED_CELLS)
      throw refuse(
        "A hyperlink covers whole columns, or a great many cells.",
        "Remove it in Excel and save the workbook.",
      );
    if (totals.elements > MOST_ELEMENTS)
      throw refuse(
        `The workbook is too large: the limit is about ${MOST_ELEMENTS / 2} cells in the sheets that are read.`,
        KEEP_LESS,
      );
  };

  const common = entries.filter(({ fileName }) => /\.(xml|rels)$/i.test(fileName) && !NOT_NEEDED.test(fileName));
  await unpack(common);
  const relationships = [...parts].find(([name]) => /workbook\d*\.xml\.rels$/i.test(name))?.[1].toString() ?? "";
  return {
    hiddenRows(sheetId) {
      const target = `/${targetOf(sheetId, relationships)}`;
      const xml = [...parts].find(([name]) => `/${name}`.toLowerCase().endsWith(target))?.[1].toString("latin1") ?? "";
      const hidden = (xml.match(/<(?:\w+:)?row\s[^<>]*/g) ?? []).filter((tag) => /\shidden=["'](1|true)/.test(tag));
      return new Set(hidden.map((tag) => Number(/\sr=["'](\d+)/.exec(tag)?.[1])));
    },
    async extract(sheetIds) {
      const targets = sheetIds.map((id) => targetOf(id, relationships));
      const wanted = [
        ...common,
        ...entries.filter(({ fileName }) =>
          targets.some((target) => `/${fileName}`.toLowerCase().endsWith(`/${target}`)),
        ),
      ];
      await unpack(wanted);
      return Buffer.from(
        zipSync(Object.fromEntries(wanted.map(({ fileName }) => [fileName, parts.get(fileName)!])), { level: 0 }),
      );
    },
  };
}

/** The end of the path of the part that a relationship names, in lower case. */
function targetOf(id: string, relationships: string): string | undefined {
  const element = relationships.split("<").find((tag) => /\sId\s*=\s*["']([^"']*)/.exec(tag)?.[1] === id);
  return /\sTarget\s*=\s*["'][./]*([^"']*)/.exec(element ?? "")?.[1].toLowerCase();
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
