import { invalidField, OutlayError } from "@/lib/contracts/errors";
import type { X402SettingsView } from "@/lib/contracts/x402";
import type { Actor } from "@/lib/domain/actor";
import { CHAIN_NETWORKS, type ChainNetwork, findChainNetwork, type Hex } from "@/lib/domain/x402-networks";
import { decryptSecret, encryptSecret } from "@/lib/platform/crypto";
import { db } from "@/lib/platform/database";
import { outboundUrlRefusal } from "@/lib/platform/outbound-http";
import { type Transaction, transaction } from "@/lib/platform/transaction";
import { type AuditEntry, recordAudit } from "@/lib/records/audit-log";

const TREASURY_KEY = "treasury key";
const RPC_URL = "RPC URL";
const TREASURY = "x402:treasury";

export async function getSettings(): Promise<X402SettingsView> {
  const [treasury, rows] = await Promise.all([db().x402Treasury.findFirst(), db().x402Network.findMany()]);
  return {
    treasuryAddress: treasury?.address ?? null,
    networks: CHAIN_NETWORKS.map(({ network, name, testnet, usdc }) => ({
      network,
      name,
      testnet,
      asset: usdc.address,
      rpcHost: rows.find((row) => row.network === network)?.rpcHost ?? null,
    })),
  };
}

/** Without an RPC URL, Outlay could never learn what became of a signature. */
export async function findEnabledNetworks(): Promise<string[]> {
  const { treasuryAddress, networks } = await getSettings();
  return treasuryAddress
    ? networks.filter(({ rpcHost }) => rpcHost !== null).map(({ network }) => network)
    : [];
}

export async function readTreasuryKey(tx: Transaction): Promise<Hex> {
  const treasury = await tx.db.x402Treasury.findFirst();
  if (!treasury) throw new OutlayError("conflict", "An admin has just removed the treasury key.");
  return decryptSecret(treasury.encryptedKey, TREASURY_KEY) as Hex;
}

export async function findRpcUrl(network: string): Promise<string | undefined> {
  const row = await db().x402Network.findUnique({ where: { network } });
  return row ? decryptSecret(row.encryptedRpcUrl, RPC_URL) : undefined;
}

export async function setTreasury(by: Actor, privateKey: Hex): Promise<X402SettingsView> {
  const { addressOf } = await import("./chain");
  let address: string;
  try {
    address = addressOf(privateKey);
  } catch {
    throw invalidField("privateKey", "is not a valid secp256k1 key");
  }
  const row = { address, encryptedKey: encryptSecret(privateKey, TREASURY_KEY) };
  return change({ action: "x402.treasury_set", by, target: TREASURY, detail: { address } }, (tx) =>
    tx.db.x402Treasury.upsert({ where: { id: true }, create: row, update: row }),
  );
}

export function removeTreasury(by: Actor): Promise<X402SettingsView> {
  return change({ action: "x402.treasury_removed", by, target: TREASURY }, (tx) =>
    tx.db.x402Treasury.deleteMany(),
  );
}

export async function setNetwork(by: Actor, name: string, rpcUrl: URL): Promise<X402SettingsView> {
  const chain = requireNetwork(name);
  await requireServes(rpcUrl.href, chain);
  const { network } = chain;
  const row = { network, encryptedRpcUrl: encryptSecret(rpcUrl.href, RPC_URL), rpcHost: rpcUrl.host };
  return change(
    { action: "x402.network_set", by, target: `x402:${network}`, detail: { rpcHost: row.rpcHost } },
    (tx) => tx.db.x402Network.upsert({ where: { network }, create: row, update: row }),
  );
}

export async function removeNetwork(by: Actor, name: string): Promise<X402SettingsView> {
  const { network } = requireNetwork(name);
  return change({ action: "x402.network_removed", by, target: `x402:${network}` }, (tx) =>
    tx.db.x402Network.deleteMany({ where: { network } }),
  );
}

async function change(entry: AuditEntry, write: (tx: Transaction) => Promise<unknown>) {
  await transaction(async (tx) => {
    await write(tx);
    await recordAudit(tx.sql, entry);
  });
  return getSettings();
}

function requireNetwork(name: string): ChainNetwork {
  const chain = findChainNetwork(name);
  if (chain) return chain;
  const known = CHAIN_NETWORKS.map(({ network }) => network).join(", ");
  throw new OutlayError("not_found", `There is no network "${name}". Outlay pays on ${known}.`);
}

/** Another chain would say of every signature that it is unused, and Outlay would free money that is gone. */
async function requireServes(rpcUrl: string, chain: ChainNetwork): Promise<void> {
  const refusal = outboundUrlRefusal(rpcUrl);
  if (refusal) throw invalidField("rpcUrl", `cannot be used. ${refusal.replace(/\.$/, "")}`);
  const { describeFailure, readChainId } = await import("./chain");
  const chainId = await readChainId(rpcUrl).catch((error: unknown) => {
    throw invalidField("rpcUrl", `does not work. ${describeFailure(error)}`);
  });
  if (chainId !== chain.chainId)
    throw invalidField("rpcUrl", `serves chain ${chainId}, and ${chain.name} is chain ${chain.chainId}`);
}
