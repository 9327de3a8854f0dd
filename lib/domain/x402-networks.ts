import { DECIMAL_PLACES, type Nanos } from "./money";

/** Bookkeeping within this installation, with no chain. Its amounts are nano-dollars. */
export const IOU = { scheme: "iou", network: "iou:outlay", asset: "USD" } as const;

export type Hex = `0x${string}`;

export interface ChainNetwork {
  /** Its name in x402 version 2. */
  network: string;
  /** Its name in version 1, if it has one. */
  v1Name: string | null;
  name: string;
  chainId: number;
  testnet: boolean;
  /** Any token can call itself USDC, so only the one at this address is paid. */
  usdc: { address: Hex; decimals: number; domainName: string; domainVersion: string };
}

function chain(
  chainId: number,
  name: string,
  v1Name: string | null,
  address: Hex,
  domainName: string,
): ChainNetwork {
  const usdc = { address, decimals: 6, domainName, domainVersion: "2" };
  return { network: `eip155:${chainId}`, v1Name, name, chainId, testnet: name.endsWith("Sepolia"), usdc };
}

export const CHAIN_NETWORKS: readonly ChainNetwork[] = [
  chain(8453, "Base", "base", "0x833589fCD6eDb6E08f4c7C32D4f71b54bdA02913", "USD Coin"),
  chain(1, "Ethereum", "ethereum", "0xA0b86991c6218b36c1d19D4a2e9Eb0cE3606eB48", "USD Coin"),
  chain(42161, "Arbitrum One", null, "0xaf88d065e77c8cC2239327C5EDb3A432268e5831", "USD Coin"),
  chain(43114, "Avalanche", "avalanche", "0xB97EF9Ef8734C71904D8002F8b6Bc66Dd9c48a6E", "USD Coin"),
  chain(137, "Polygon", "polygon", "0x3c499c542cEF5E3811e1192ce70d8cC03d5c3359", "USD Coin"),
  chain(84532, "Base Sepolia", "base-sepolia", "0x036CbD53842c5426634e7929541eC2318f3dCF7e", "USDC"),
  chain(421614, "Arbitrum Sepolia", null, "0x75faf114eafb1BDbe2F0316DF893fd58CE46AA4d", "USD Coin"),
];

export function findChainNetwork(name: string): ChainNetwork | undefined {
  const wanted = name.trim().toLowerCase();
  return CHAIN_NETWORKS.find(({ network, v1Name }) => network === wanted || v1Name === wanted);
}

/** One USDC counts as one dollar. */
export function nanosPerUnit({ usdc }: ChainNetwork): Nanos {
  return 10n ** BigInt(DECIMAL_PLACES - usdc.decimals);
}
