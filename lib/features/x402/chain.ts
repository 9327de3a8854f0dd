// All use of viem. It is large, so this file is only ever loaded on demand.
import { createPublicClient, custom, parseAbi, parseEventLogs } from "viem";
import { privateKeyToAccount } from "viem/accounts";
import type { ChainNetwork, Hex } from "@/lib/domain/x402-networks";
import { outboundFetch } from "@/lib/platform/outbound-http";

const RPC_TIMEOUT_MS = 8000;
/** Providers refuse to search the logs of many more blocks at once. */
const MAX_SEARCHED_BLOCKS = 1000n;

const USDC = parseAbi([
  "function authorizationState(address authorizer, bytes32 nonce) view returns (bool)",
  "event AuthorizationUsed(address indexed authorizer, bytes32 indexed nonce)",
]);

const EIP_3009 = {
  TransferWithAuthorization: [
    { name: "from", type: "address" },
    { name: "to", type: "address" },
    { name: "value", type: "uint256" },
    { name: "validAfter", type: "uint256" },
    { name: "validBefore", type: "uint256" },
    { name: "nonce", type: "bytes32" },
  ],
} as const;

export function addressOf(privateKey: Hex): Hex {
  return privateKeyToAccount(privateKey).address;
}

/** The only thing that the treasury key ever signs. The domain comes from Outlay's own table. */
export async function signTransfer(
  privateKey: Hex,
  { chainId, usdc }: ChainNetwork,
  transfer: { to: Hex; value: bigint; validBefore: bigint; nonce: Hex },
) {
  const account = privateKeyToAccount(privateKey);
  const message = { ...transfer, from: account.address, validAfter: 0n };
  const signature = await account.signTypedData({
    domain: { name: usdc.domainName, version: usdc.domainVersion, chainId, verifyingContract: usdc.address },
    types: EIP_3009,
    primaryType: "TransferWithAuthorization",
    message,
  });
  const { from, to, value, validAfter, validBefore, nonce } = message;
  const authorization = {
    from,
    to,
    value: `${value}`,
    validAfter: `${validAfter}`,
    validBefore: `${validBefore}`,
    nonce,
  };
  return { signature, authorization };
}

function connect(rpcUrl: string) {
  async function request({ method, params = [] }: { method: string; params?: unknown }): Promise<unknown> {
    const response = await outboundFetch(rpcUrl, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify({ jsonrpc: "2.0", id: 1, method, params }),
      timeoutMs: RPC_TIMEOUT_MS,
    });
    const answer: unknown = await response.json().catch(() => null);
    if (typeof answer === "object" && answer !== null && "result" in answer) return answer.result;
    throw new Error(`It answered ${method} with status ${response.status} and no result`);
  }
  // With CCIP reads, a contract could send viem to a URL of its choosing, around the address guard.
  return createPublicClient({ transport: custom({ request }, { retryCount: 0 }), ccipRead: false });
}

export function readChainId(rpcUrl: string): Promise<number> {
  return connect(rpcUrl).getChainId();
}

export interface Question {
  chain: ChainNetwork;
  from: Hex;
  nonce: Hex;
  unusedAtBlock: bigint | null;
  /** What the seller said. It is believed only if its receipt shows this nonce. */
  claimedTransaction: Hex | null;
}

export type ChainAnswer =
  { used: true; transaction: Hex | null } | { used: false; block: bigint; blockTime: Date };

export async function readAuthorization(rpcUrl: string, question: Question): Promise<ChainAnswer> {
  const { chain, from, nonce, unusedAtBlock, claimedTransaction } = question;
  const client = connect(rpcUrl);
  const [chainId, block] = await Promise.all([client.getChainId(), client.getBlock()]);
  if (chainId !== chain.chainId) throw new Error(`It serves chain ${chainId}, and not ${chain.chainId}`);

  const usdc = { address: chain.usdc.address, abi: USDC };
  const used = await client.readContract({
    ...usdc,
    functionName: "authorizationState",
    args: [from, nonce],
    blockNumber: block.number,
  });
  if (!used) return { used, block: block.number, blockTime: new Date(Number(block.timestamp) * 1000) };

  const args = { authorizer: from, nonce };
  const receipt =
    claimedTransaction &&
    (await client.getTransactionReceipt({ hash: claimedTransaction }).catch(() => null));
  const logs =
    receipt?.logs.filter(({ address }) => address.toLowerCase() === usdc.address.toLowerCase()) ?? [];
  if (parseEventLogs({ abi: USDC, logs, args }).length > 0) return { used, transaction: claimedTransaction };

  // The money is gone whether or not the provider can say in which transaction.
  const fromBlock =
    unusedAtBlock ?? (block.number > MAX_SEARCHED_BLOCKS ? block.number - MAX_SEARCHED_BLOCKS : 0n);
  const toBlock =
    block.number - fromBlock > MAX_SEARCHED_BLOCKS ? fromBlock + MAX_SEARCHED_BLOCKS : block.number;
  const [event] = await client.getContractEvents({ ...usdc, args, fromBlock, toBlock }).catch(() => []);
  return { used, transaction: event?.transactionHash ?? null };
}

/** viem wraps the cause in advice for programmers. */
export function describeFailure(error: unknown): string {
  let cause = error;
  while (cause instanceof Error && "shortMessage" in cause && cause.cause) cause = cause.cause;
  return cause instanceof Error ? (cause.message.split("\n")[0] ?? "").replace(/\.$/, "") : "It failed";
}
