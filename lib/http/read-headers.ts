import { invalidField } from "@/lib/contracts/errors";
import { runIdIn } from "@/lib/contracts/fields";
import { parseInput } from "@/lib/contracts/parse-input";
import { z } from "zod";

export const MAX_IDEMPOTENCY_KEY_LENGTH = 255;

const runHeader = z.object({ "Outlay-Run-Id": runIdIn });
const utf8 = new TextDecoder("utf-8", { fatal: true });

export function readIdempotencyKey(request: Request): string | undefined {
  const key = request.headers.get("idempotency-key");
  if (key === null) return undefined;
  // An empty key is most likely an unset variable, and its sender is counting on safe retries.
  if (key === "" || key.length > MAX_IDEMPOTENCY_KEY_LENGTH) {
    throw invalidField("Idempotency-Key", `must be 1 to ${MAX_IDEMPOTENCY_KEY_LENGTH} characters`);
  }
  return key;
}

/** The run from the body or the Outlay-Run-Id header. Where both name one, they must agree. */
export function readRunId(request: Request, inBody?: string | null): string | null {
  const header = request.headers.get("outlay-run-id");
  if (!header) return inBody ?? null;

  const runId = parseInput(runHeader, { "Outlay-Run-Id": asUtf8(header) })["Outlay-Run-Id"];
  if (inBody && inBody !== runId)
    throw invalidField("runId", "names another run than the Outlay-Run-Id header");
  return runId;
}

/** Headers arrive as Latin-1, while curl and most other clients send UTF-8. */
export function asUtf8(header: string): string {
  try {
    return utf8.decode(Buffer.from(header, "latin1"));
  } catch {
    return header;
  }
}

/** The version in If-Match, quoted as an ETag or bare. */
export function readExpectedVersion(request: Request): number | undefined {
  const header = request.headers.get("if-match");
  if (header === null || header === "*") return undefined;
  const version = /^(?:W\/)?"?(\d{1,9})"?$/.exec(header)?.[1];
  if (version === undefined) throw invalidField("If-Match", 'must be a mandate version, such as "3"');
  return Number(version);
}
