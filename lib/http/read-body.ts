import { OutlayError } from "@/lib/contracts/errors";
import { toStorable } from "@/lib/contracts/storable";

export const MAX_BODY_BYTES = 64 * 1024;

const utf8 = new TextDecoder("utf-8", { fatal: true });

function tooLarge(maxBytes: number): OutlayError {
  return new OutlayError("too_large", `The body must be at most ${Math.floor(maxBytes / 1024)} KiB.`);
}

export async function readBytes(request: Request, maxBytes = MAX_BODY_BYTES): Promise<Uint8Array> {
  const declared = request.headers.get("content-length");
  if (Number(declared) > maxBytes) throw tooLarge(maxBytes);
  try {
    // node:http stops at the declared length, so only a chunked body has to be counted.
    return declared === null
      ? await readChunks(request, maxBytes)
      : new Uint8Array(await request.arrayBuffer());
  } catch (cause) {
    if (cause instanceof OutlayError) throw cause;
    throw new OutlayError("invalid_request", "The body ended early.", { cause });
  }
}

async function readChunks({ body }: Request, maxBytes: number): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  const reader = body?.getReader();
  let size = 0;
  for (let chunk = await reader?.read(); chunk?.value; chunk = await reader?.read()) {
    size += chunk.value.length;
    if (size > maxBytes) throw tooLarge(maxBytes);
    chunks.push(chunk.value);
  }
  return Buffer.concat(chunks);
}

/** JSON starts with an ASCII character, so UTF-16 shows in the first two bytes, with or without its mark. */
function markedEncoding([first, second]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  return undefined;
}

export function decodeJsonText(bytes: Uint8Array, contentType: string | null): string {
  const encoding = markedEncoding(bytes) ?? /charset="?([\w-]+)/i.exec(contentType ?? "")?.[1];
  try {
    return (encoding ? new TextDecoder(encoding, { fatal: true }) : utf8).decode(bytes);
  } catch {
    const message = `The body is not valid ${encoding ?? "UTF-8"}. Send UTF-8, or name its charset in Content-Type.`;
    throw new OutlayError("invalid_request", message);
  }
}

export async function readJson(request: Request, maxBytes?: number): Promise<unknown> {
  return toStorable(await readJsonAsSent(request, maxBytes));
}

/** Reads JSON whatever the Content-Type says, since `curl -d` labels it as a form. No body reads as `{}`. */
export async function readJsonAsSent(request: Request, maxBytes?: number): Promise<unknown> {
  const text = decodeJsonText(await readBytes(request, maxBytes), request.headers.get("content-type")).trim();
  if (text === "") return {};

  try {
    return JSON.parse(text);
  } catch (error) {
    throw new OutlayError(
      "invalid_request",
      `The body is not valid JSON: ${(error as Error).message.toWellFormed()}.`,
    );
  }
}
