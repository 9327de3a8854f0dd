import { LRUCache } from "lru-cache";
import { OutlayError } from "@/lib/contracts/errors";
import type { Caller } from "@/lib/domain/actor";
import { settings } from "@/lib/platform/settings";

const MAX_TRACKED_CALLERS = 50_000;

const buckets = new LRUCache<string, { tokens: number; filledAtMs: number }>({ max: MAX_TRACKED_CALLERS });

/** A token bucket for each key or user on this process. It holds one second's worth. */
export function limitRate({ id }: Caller): void {
  const perSecond = settings().rateLimitPerSecond;
  if (perSecond === null) return;

  const atMs = performance.now();
  let bucket = buckets.get(id);
  if (!bucket) buckets.set(id, (bucket = { tokens: perSecond, filledAtMs: atMs }));
  bucket.tokens = Math.min(perSecond, bucket.tokens + ((atMs - bucket.filledAtMs) / 1000) * perSecond);
  bucket.filledAtMs = atMs;

  if (bucket.tokens < 1) {
    const message = `This key may make ${perSecond} requests a second. Nothing was charged; try again shortly.`;
    throw new OutlayError("rate_limited", message, { retryAfterSeconds: 1 });
  }
  bucket.tokens -= 1;
}
