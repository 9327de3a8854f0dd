import { createPublicKey, type JsonWebKey, type KeyObject } from "node:crypto";
import { calculateJwkThumbprint } from "jose";
import { type Line, readLines, readSmallText } from "@/lib/platform/read-text-file";
import { SetupError } from "@/lib/platform/setup-error";
import { claimsToBe, type PublicKeys, readSigned } from "../evidence/statements";
import { collect, toReport } from "./report";
import { verifyBundle } from "./verify-bundle";

/** A JWS has this shape whether it was saved alone or inside the API's JSON answer. */
const JWS = /\beyJ[\w-]+\.[\w-]+\.[\w-]+/;
const PEM = /-----BEGIN PUBLIC KEY-----[^-]+-----END PUBLIC KEY-----/g;
const MAX_LINES_SEARCHED = 10_000;

/** Takes a JSON Web Key Set, one such key, or PEM. */
export async function readPublicKeys(path: string): Promise<PublicKeys> {
  const keys = new Map<string, KeyObject>();
  for (const key of parseKeys(await readSmallText(path))) {
    if (key.asymmetricKeyType === "ed25519") keys.set(await calculateJwkThumbprint(key), key);
  }
  if (keys.size > 0) return keys;
  throw new SetupError(`${path} holds no Ed25519 public key. Give a copy of /.well-known/jwks.json.`);
}

function parseKeys(text: string): KeyObject[] {
  try {
    const pems = text.match(PEM);
    if (pems) return pems.map((pem) => createPublicKey(pem));
    const given = JSON.parse(text) as JsonWebKey & { keys?: JsonWebKey[] };
    return (given.keys ?? [given]).map((key) => createPublicKey({ key, format: "jwk" }));
  } catch {
    return [];
  }
}

export async function readCheckpoint(path: string): Promise<string> {
  const jws = JWS.exec(await readSmallText(path))?.[0];
  if (jws) return jws;
  throw new SetupError(`${path} holds no checkpoint. Give a copy of what /api/v1/evidence answers.`);
}

/** Checks a bundle or a receipt with nothing but the keys. */
export async function verifyFile(path: string, keys: PublicKeys, onProgress: (step: string) => void) {
  const lines = readLines(path, (bytes) => onProgress(`Read ${Math.round(bytes / 1e6)} MB`));
  const first = await lines.next();
  if (first.done) throw new SetupError(`${path} is empty.`);
  const jws = await findJws(first.value, lines);
  if (!jws) throw new SetupError(`${path} is neither an evidence bundle nor a receipt.`);
  // Anything else that Outlay signed is taken for a bundle, so that one with a damaged start is reported as that.
  if (!claimsToBe("receipt", jws)) return verifyBundle(keys, first.value, lines);

  const { statement, fault } = await readSigned(keys, "receipt", jws);
  const problems = statement ? [] : [{ place: "the receipt", message: `it ${fault}` }];
  const result = await collect(
    { name: "receipt", title: "The receipt is signed by a trusted key" },
    problems,
  );
  return toReport("receipt", statement ?? null, [result]);
}

/** Reads no further than the line that has it. */
async function findJws(first: Line, rest: AsyncIterator<Line, void>): Promise<string | undefined> {
  for (
    let line: Line | void = first;
    line && line.number <= MAX_LINES_SEARCHED;
    line = (await rest.next()).value
  ) {
    const jws = JWS.exec(line.text)?.[0];
    if (jws) return jws;
  }
  return undefined;
}

export type FileReport = Awaited<ReturnType<typeof verifyFile>>;
