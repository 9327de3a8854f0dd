import { createPrivateKey, createPublicKey, generateKeyPairSync, type KeyObject } from "node:crypto";
import { calculateJwkThumbprint } from "jose";
import { OutlayError } from "@/lib/contracts/errors";
import type { PublicKey } from "@/lib/contracts/evidence";
import type { Actor } from "@/lib/domain/actor";
import { now } from "@/lib/platform/clock";
import { decryptSecret, encryptSecret } from "@/lib/platform/crypto";
import { type Sql, sql as anyConnection } from "@/lib/platform/sql";
import { transaction } from "@/lib/platform/transaction";
import { recordAudit } from "@/lib/records/audit-log";
import { ALGORITHM, type Signer } from "./statements";

const PURPOSE = "signing key";

const READ = { text: "SELECT number, private_key AS stored FROM signing_keys ORDER BY number DESC" };
// Processes that race for a number all go on with the key that won it.
const ADD = { text: "INSERT INTO signing_keys VALUES ($1, $2, $3::timestamptz) ON CONFLICT DO NOTHING" };

export interface SigningKey extends Signer {
  publicKey: KeyObject;
  jwk: PublicKey;
}

const opened = new Map<string, SigningKey | undefined>();

async function open(stored: string): Promise<SigningKey | undefined> {
  let pem: string;
  try {
    pem = decryptSecret(stored, PURPOSE);
  } catch {
    return undefined;
  }
  const privateKey = createPrivateKey(pem);
  const publicKey = createPublicKey(privateKey);
  const keyId = await calculateJwkThumbprint(publicKey);
  const { x = "" } = publicKey.export({ format: "jwk" });
  const jwk = { kty: "OKP", crv: "Ed25519", x, kid: keyId, alg: ALGORITHM, use: "sig" } as const;
  return { keyId, privateKey, publicKey, jwk };
}

function addKey(sql: Sql, number: number) {
  const pem = generateKeyPairSync("ed25519").privateKey.export({ format: "pem", type: "pkcs8" });
  return sql(ADD, [number, encryptSecret(pem.toString(), PURPOSE), now().toISOString()]);
}

/** Newest first. A key that OUTLAY_SECRET does not open could be anyone's, so it is left out. */
export async function readSigningKeys(sql: Sql): Promise<SigningKey[]> {
  const rows = await sql<{ stored: string }>(READ);
  for (const { stored } of rows) if (!opened.has(stored)) opened.set(stored, await open(stored));
  const keys = rows.flatMap(({ stored }) => opened.get(stored) ?? []);
  if (keys.length > 0 || rows.length === 0) return keys;
  throw new OutlayError(
    "unavailable",
    "The signing key cannot be read, because OUTLAY_SECRET is not the one that it was saved with. " +
      'If that secret is lost, "outlay signing-key rotate" makes a new key.',
  );
}

/** The key that signs now comes first. The installation's first key is made on first use. */
export async function signingKeys(): Promise<[SigningKey, ...SigningKey[]]> {
  const [newest, ...older] = await readSigningKeys(anyConnection);
  if (newest) return [newest, ...older];
  await addKey(anyConnection, 1);
  return signingKeys();
}

export async function getPublicKeys(): Promise<{ keys: PublicKey[] }> {
  return { keys: (await signingKeys()).map(({ jwk }) => jwk) };
}

/** Every process signs with the new key from its next signature on. */
export function rotateSigningKey(by: Actor): Promise<string> {
  return transaction(async ({ sql }) => {
    const [newest] = await sql<{ number: number }>(READ);
    await addKey(sql, (newest?.number ?? 0) + 1);
    const keyId = (await readSigningKeys(sql))[0]?.keyId ?? "";
    await recordAudit(sql, { action: "signing_key.rotated", by, target: keyId });
    return keyId;
  });
}
