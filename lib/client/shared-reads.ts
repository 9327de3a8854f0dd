// Targets that several screens and their prefetches share, so that each is one read.
import { MAX_PAGE_SIZE } from "@/lib/contracts/fields";

export const WHOLE_LIST = { query: { limit: MAX_PAGE_SIZE } };
export const QUEUE_HEAD = { query: { limit: 6 } };
export const LATEST_DECISIONS = { query: { limit: 5 } };

/** Payments that need no review are not announced live, so figures that they move are read this often. */
export const POLL_MS = 5_000;
