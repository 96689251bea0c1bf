import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";

export const GARBLED = "The text here is not in UTF-8, UTF-16 or Windows-1252, so its letters cannot be told.";

const [CR, LF] = [0x0d, 0x0a];
/** A file with no line ends is given in pieces of about this length. */
const MOST_LINE_CHARACTERS = 1_000_000;

/** Text as editors and spreadsheets save it: UTF-8, UTF-16 or Windows-1252, with any line ends. */
export function decodeText(bytes: Uint8Array): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const encoding = encodingOf(buffer);
  // The library's first use loads the tables of all its encodings.
  const text = (encoding === "utf-8" ? buffer.toString() : iconv.decode(buffer, encoding)).replace(/^\uFEFF+/, "");
  return text.includes("\r") ? withLineFeeds(text) : text;
}

/** By hand, since a regular expression takes a gigabyte for millions of line ends. CR CR LF is one line end. */
function withLineFeeds(text: string): string {
  const bytes = Buffer.from(text);
  let length = 0;
  for (let index = 0; index < bytes.length; index++) {
    if (bytes[index] !== CR) bytes[length++] = bytes[index];
    else if (bytes[index + (bytes[index + 1] === CR ? 2 : 1)] !== LF) bytes[length++] = LF;
  }
  return bytes.toString("utf8", 0, length);
}

function encodingOf(buffer: Buffer): string {
  const [first, second] = buffer;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  return isUtf8(buffer) ? "utf-8" : "windows-1252";
}

/**
 * The first line of a file that was taken for Windows-1252 but looks like something else: a run of accented signs,
 * which is how other alphabets come out, or a piece of UTF-8.
 */
export function garbledLine(bytes: Uint8Array): number | undefined {
  if (encodingOf(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength)) !== "windows-1252") return undefined;
  const text = decodeText(bytes);
  const position = text.search(/[\u00A1-\uFFFF]{4}|[ÂÃ][\u00A1-\u00BF]/);
  return position < 0 ? undefined : text.slice(0, position).split("\n").length;
}

/**
 * The lines of a file that is too large to hold, some at a time. Letters outside ASCII are right only in UTF-8 and
 * UTF-16.
 */
export async function* decodedLines(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<string[]> {
  let decoder: ReturnType<typeof iconv.getDecoder> | undefined;
  let rest = "";
  for await (const chunk of chunks) {
    const buffer = Buffer.from(chunk.buffer, chunk.byteOffset, chunk.byteLength);
    decoder ??= iconv.getDecoder(encodingOf(buffer).replace("windows-1252", "utf-8"));
    // A carriage return at the very end may have its line feed in the next chunk.
    const lines = (rest + decoder.write(buffer)).split(/\r{0,2}\n|\r(?!\r?$)/);
    rest = lines.pop()!;
    if (rest.length > MOST_LINE_CHARACTERS) {
      lines.push(rest);
      rest = "";
    }
    yield lines;
  }
  yield rest.split("\r").filter((line) => line !== "");
}
