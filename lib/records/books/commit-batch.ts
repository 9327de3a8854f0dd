import { agentAccount } from "@/lib/domain/names";
import {
  isDatabaseUnavailable,
  isLockTimeout,
  isUniqueViolation,
  sqlStateOf,
} from "@/lib/platform/database-errors";
import { metrics } from "@/lib/platform/metrics";
import { connectBatch } from "./batch-connection";
import type { Books } from "./books";
import { accountsToLock, type Locking, type Needs, openBooks } from "./open-books";
import { saveBooks } from "./save-books";

export interface Change<Result = unknown> {
  /** Whose share of the queue it takes. */
  caller: string;
  needs: Needs;
  /** May run more than once, so it touches only the books. To refuse, it throws before it changes them. */
  apply: (books: Books) => Result;
}

export type Outcome =
  | { kind: "done"; result: unknown }
  | { kind: "failed"; error: unknown }
  /** Another transaction holds these accounts. An empty name means that the wait for them timed out. */
  | { kind: "busy"; on: string };

/** Thrown where a change broke off half-way, so the books cannot be saved. */
class SpoiledBatch extends Error {}

/** Commits the changes in one transaction. It never throws: each change gets its own outcome, in order. */
export async function commitBatch(
  changes: readonly Change[],
  locking: Locking,
  isRetry = false,
): Promise<Outcome[]> {
  try {
    return await inTransaction(changes, locking);
  } catch (error) {
    if (isLockTimeout(error)) return changes.map(() => ({ kind: "busy", on: "" }));
    // After a lost connection the commit may have happened, so only a sure rollback is tried again.
    const rolledBack = error instanceof SpoiledBatch || (sqlStateOf(error) && !isDatabaseUnavailable(error));
    if (rolledBack && changes.length > 1) return commitInHalves(changes, locking);
    // Another process has just used the same Idempotency-Key. A second try finds it there.
    if (isUniqueViolation(error) && !isRetry) return commitBatch(changes, locking, true);
    const cause = error instanceof SpoiledBatch ? error.cause : error;
    return changes.map(() => ({ kind: "failed", error: cause }));
  }
}

/** Narrows a failure down to the one change that causes it. */
async function commitInHalves(changes: readonly Change[], locking: Locking): Promise<Outcome[]> {
  const middle = Math.floor(changes.length / 2);
  const first = await commitBatch(changes.slice(0, middle), locking);
  return [...first, ...(await commitBatch(changes.slice(middle), locking))];
}

async function inTransaction(changes: readonly Change[], locking: Locking): Promise<Outcome[]> {
  const began = performance.now();
  const batch = await connectBatch(locking);
  try {
    const needs = changes.map((change) => change.needs);
    const books = await batch.begin((sql) => openBooks(sql, needs, locking));
    const outcomes = changes.map((change) => applyChange(books, change));
    if (books.revision === 0) {
      await batch.rollBack();
    } else {
      await saveBooks(batch.sql, books, batch.commitWith);
      countCommit(books, outcomes, performance.now() - began);
    }
    batch.release();
    return outcomes;
  } catch (error) {
    await batch.abandon(error);
    throw error;
  }
}

function countCommit({ decisions }: Books, outcomes: readonly Outcome[], elapsedMs: number): void {
  metrics.batchSize.observe(outcomes.filter(({ kind }) => kind === "done").length);
  metrics.batchSeconds.observe(elapsedMs / 1000);
  for (const { id, status } of decisions.changed.values()) {
    if (!decisions.read.has(id)) metrics.decisions.inc({ status });
  }
}

function applyChange(books: Books, change: Change): Outcome {
  const busy = accountsToLock(change.needs).filter(
    (name) => books.accounts.get(name) && !books.isLocked(name),
  );
  if (busy.length > 0)
    return { kind: "busy", on: [...new Set(busy.map((name) => rootOf(books, name)))].sort().join() };

  const { revision } = books;
  try {
    return { kind: "done", result: change.apply(books) };
  } catch (error) {
    if (books.revision !== revision) throw new SpoiledBatch("A change failed half-way.", { cause: error });
    return { kind: "failed", error };
  }
}

/** A whole tree shares its root's lock, so its changes wait together. */
function rootOf(books: Books, name: string): string {
  const root = name.startsWith("agent:")
    ? books.agent(name.slice("agent:".length)).ancestors.at(-1)
    : undefined;
  return root === undefined ? name : agentAccount(root);
}
