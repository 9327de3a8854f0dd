import { ApiError, ConnectionError } from "./errors.js";

const FIRST_BACKOFF_MS = 250;
const MAX_BACKOFF_MS = 8_000;
/** A server that asks for a longer pause gets its error passed on, rather than a call that seems to hang. */
const MAX_RETRY_AFTER_MS = 60_000;
const TRANSIENT_STATUSES = new Set([408, 500, 502, 503, 504]);

/** How long to pause before another attempt, or `undefined` where there must be none. */
export function retryDelayMs(error: unknown, retriesSoFar: number, repeatable: boolean): number | undefined {
  if (!mayRetry(error, repeatable)) return undefined;
  const askedMs = error instanceof ApiError ? error.retryAfterMs : undefined;
  if (askedMs !== undefined) return askedMs <= MAX_RETRY_AFTER_MS ? askedMs : undefined;
  const ceilingMs = Math.min(FIRST_BACKOFF_MS * 2 ** retriesSoFar, MAX_BACKOFF_MS);
  return ceilingMs * (0.5 + Math.random() / 2);
}

function mayRetry(error: unknown, repeatable: boolean): boolean {
  if (error instanceof ConnectionError) return repeatable;
  if (!(error instanceof ApiError)) return false;
  // A rate-limited request was never acted on, so it is safe to repeat whatever it does.
  return error.status === 429 || (repeatable && TRANSIENT_STATUSES.has(error.status));
}

/** Reads both forms of Retry-After: seconds, and an HTTP date. */
export function parseRetryAfterMs(header: string | null): number | undefined {
  if (!header?.trim()) return undefined;
  const seconds = Number(header);
  const delayMs = Number.isNaN(seconds) ? Date.parse(header) - Date.now() : seconds * 1000;
  return Number.isNaN(delayMs) ? undefined : Math.max(0, delayMs);
}

export function sleep(delayMs: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const onAbort = () => {
      clearTimeout(timer);
      reject(signal?.reason as Error);
    };
    const timer = setTimeout(() => {
      signal?.removeEventListener("abort", onAbort);
      resolve();
    }, delayMs);
    signal?.addEventListener("abort", onAbort, { once: true });
  });
}
