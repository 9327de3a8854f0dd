import { readFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { decodeJsonText } from "@/lib/http/read-body";
import { OutlayError } from "@/lib/contracts/errors";

const EXAMPLE = `'{"search": "weather"}'`;

async function readText(given: string): Promise<string> {
  if (given !== "-" && !given.startsWith("@")) return given;
  return decodeJsonText(given === "-" ? await buffer(process.stdin) : await readFile(given.slice(1)), null);
}

/** A thumbnail is too long for a command line, so the JSON may also come from a file or a pipe. */
export async function readArguments(given: string): Promise<Record<string, unknown>> {
  let value: unknown;
  try {
    value = JSON.parse((await readText(given)).trim() || "{}");
  } catch (error) {
    throw new OutlayError(
      "invalid_request",
      `The arguments could not be read as JSON: ${(error as Error).message}`,
    );
  }
  if (typeof value !== "object" || value === null || Array.isArray(value))
    throw new OutlayError("invalid_request", `The arguments must be a JSON object, such as ${EXAMPLE}.`);
  return { ...value };
}
