// What Outlay signs. Nothing here needs a database, so that a file can be checked anywhere.
import { hash, type KeyObject } from "node:crypto";
import { CompactSign, compactVerify, decodeProtectedHeader } from "jose";
import { z } from "zod";

/** Of the canonical form and of a bundle's lines. */
export const FORMAT = 1;
export const ALGORITHM = "EdDSA";

const count = z.int().min(0);
const time = z.iso.datetime();

const STATEMENTS = {
  receipt: z.looseObject({ sub: z.string() }),
  checkpoint: z.object({
    format: count,
    block: count,
    /** The hash of the checkpoint before, or null for the first. */
    previous: z.string().nullable(),
    /** The hash of the block's seals. */
    seals: z.string(),
    sealedAt: time,
    oldestAt: time,
    newestAt: time,
  }),
  bundle: z.object({
    format: count,
    id: z.string(),
    iss: z.string(),
    since: time.nullable(),
    until: time.nullable(),
    exportedAt: time,
  }),
  /** Allows a bundle to skip the blocks between `after` and `block`, and the records at these positions. */
  extract: z.object({ bundle: z.string(), block: count, after: count, withheld: z.array(count) }),
  end: z.object({ bundle: z.string(), lastBlock: count, unsealed: count }),
};

export type StatementKind = keyof typeof STATEMENTS;
export type Statement<Kind extends StatementKind> = z.infer<(typeof STATEMENTS)[Kind]>;

export interface Signer {
  keyId: string;
  privateKey: KeyObject;
}

/** By key id. */
export type PublicKeys = ReadonlyMap<string, KeyObject>;

/** The signed type keeps one kind of statement from passing for another. */
const typeOf = (kind: StatementKind) => `outlay-${kind}+jwt`;

/** What a JWS says that it is. Nothing has been checked yet. */
export function claimsToBe(kind: StatementKind, jws: string): boolean {
  try {
    return decodeProtectedHeader(jws).typ === typeOf(kind);
  } catch {
    return false;
  }
}

export const hashOf = (text: string) => hash("sha256", text, "hex");

export function sign<Kind extends StatementKind>(
  { keyId, privateKey }: Signer,
  kind: Kind,
  statement: Statement<Kind>,
): Promise<string> {
  return new CompactSign(Buffer.from(JSON.stringify(statement)))
    .setProtectedHeader({ alg: ALGORITHM, kid: keyId, typ: typeOf(kind) })
    .sign(privateKey);
}

/** A fault continues a sentence that starts with the statement's name. */
export async function readSigned<Kind extends StatementKind>(
  keys: PublicKeys,
  kind: Kind,
  jws: string,
): Promise<{ statement: Statement<Kind>; fault?: undefined } | { statement?: undefined; fault: string }> {
  try {
    const { kid = "", typ } = decodeProtectedHeader(jws);
    const key = keys.get(kid);
    if (!key) return { fault: `is signed by the key ${JSON.stringify(kid)}, which is not a trusted one` };
    if (typ !== typeOf(kind)) return { fault: `is not of the type ${typeOf(kind)}` };
    const { payload } = await compactVerify(jws, key, { algorithms: [ALGORITHM] });
    const statement = STATEMENTS[kind].parse(JSON.parse(Buffer.from(payload).toString()));
    return { statement: statement as Statement<Kind> };
  } catch {
    return { fault: "does not match its signature" };
  }
}
