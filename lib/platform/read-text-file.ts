// Files that people hand to a command may have been compressed, or saved again by Windows, on the way.
import { createReadStream } from "node:fs";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { SetupError } from "./setup-error";

const MAX_LINE_LENGTH = 64_000_000;
const MAX_SMALL_FILE_LENGTH = 1_000_000;

const REASONS: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "this user may not read it",
  Z_BUF_ERROR: "its compressed data is cut off",
  Z_DATA_ERROR: "its compressed data is damaged",
};

export interface Line {
  number: number;
  text: string;
}

/** Gives the first two bytes as hex, and then the whole stream. */
async function peek(stream: AsyncIterable<Buffer>): Promise<[string, AsyncIterable<Buffer>]> {
  const chunks = stream[Symbol.asyncIterator]();
  let start = Buffer.alloc(0);
  for (let next; start.length < 2 && !(next = await chunks.next()).done;)
    start = Buffer.concat([start, next.value]);
  async function* whole() {
    yield start;
    yield* { [Symbol.asyncIterator]: () => chunks };
  }
  return [start.toString("hex", 0, 2), whole()];
}

/** A file's bytes, unpacked if it is gzip. The path "-" is standard input. */
async function* readBytes(path: string): AsyncGenerator<Buffer> {
  try {
    const [start, bytes] = await peek(path === "-" ? process.stdin : createReadStream(path));
    yield* start === "1f8b" ? pipeline(bytes, createGunzip(), () => undefined) : bytes;
  } catch (cause) {
    const { code = "", message } = cause as NodeJS.ErrnoException;
    throw new SetupError(`Cannot read ${path}: ${REASONS[code] ?? message}.`, { cause });
  }
}

/** Only a line feed ends a line: JSON text may hold Unicode's separators. */
export async function* readExactLines(path: string, onRead?: (bytes: number) => void): AsyncGenerator<Line> {
  const [start, chunks] = await peek(readBytes(path));
  if (start === "504b") throw new SetupError(`${path} is a ZIP archive. Unpack it first.`);
  const decoder = new TextDecoder({ fffe: "utf-16le", feff: "utf-16be" }[start] ?? "utf-8");

  let [number, bytes, unfinished] = [0, 0, ""];
  for await (const chunk of chunks) {
    onRead?.((bytes += chunk.length));
    const parts = decoder.decode(chunk, { stream: true }).split("\n");
    parts[0] = unfinished + parts[0];
    unfinished = parts.pop() ?? "";
    for (const text of parts) yield { number: ++number, text };
    if (unfinished.length > MAX_LINE_LENGTH)
      throw new SetupError(`Line ${number + 1} of ${path} is too long.`);
  }
  const text = unfinished + decoder.decode();
  if (text !== "") yield { number: number + 1, text };
}

/** The lines that are not blank, trimmed. */
export async function* readLines(path: string, onRead?: (bytes: number) => void): AsyncGenerator<Line> {
  for await (const { number, text } of readExactLines(path, onRead)) {
    if (text.trim() !== "") yield { number, text: text.trim() };
  }
}

export async function readSmallText(path: string): Promise<string> {
  let whole = "";
  for await (const { text } of readLines(path)) {
    whole += `${text}\n`;
    if (whole.length > MAX_SMALL_FILE_LENGTH)
      throw new SetupError(`${path} is too large to be what was asked for.`);
  }
  return whole;
}
