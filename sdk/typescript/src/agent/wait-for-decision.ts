import { sleep } from "../core/retry.js";
import { path, type Transport } from "../core/transport.js";
import type { Decision } from "../types/decision.js";

const DEFAULT_WAIT_SECONDS = 300;
/** Under the 30-second idle limit that many proxies have. */
const LONG_POLL_SECONDS = 25;
/** Keeps the loop calm where a server that is shutting down answers polls at once. */
const MIN_POLL_INTERVAL_MS = 500;

export interface WaitOptions {
  /** Default: 300. `Infinity` waits until the decision is resolved, which its expiry guarantees. */
  waitSeconds?: number;
  signal?: AbortSignal;
}

export async function waitForDecision(
  transport: Transport,
  id: string,
  { waitSeconds = DEFAULT_WAIT_SECONDS, signal }: WaitOptions = {},
): Promise<Decision> {
  const deadline = performance.now() + waitSeconds * 1000;
  for (;;) {
    const startedAt = performance.now();
    const wait = Math.min(Math.max(Math.ceil((deadline - startedAt) / 1000), 0), LONG_POLL_SECONDS);
    const decision = await transport.request<Decision>({
      method: "GET",
      path: path`/decisions/${id}`,
      query: { wait: wait > 0 ? wait : undefined },
      timeoutMs: transport.timeoutMs + wait * 1000,
      signal,
    });
    if (decision.status !== "queued" || !(performance.now() < deadline)) return decision;
    await sleep(Math.max(startedAt + MIN_POLL_INTERVAL_MS - performance.now(), 0), signal);
  }
}
