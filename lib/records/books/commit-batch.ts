import type pg from "pg";
import { agentAccount } from "@/lib/domain/names";
import { namedPool } from "@/lib/platform/database";
import {
  isDatabaseUnavailable,
  isLockTimeout,
  isUniqueViolation,
  sqlStateOf,
} from "@/lib/platform/database-errors";
import { metrics } from "@/lib/platform/metrics";
import { type Sql, sqlOn, type Statement } from "@/lib/platform/sql";
import type { Books } from "./books";
import { accountsToLock, type Locking, type Needs, openBooks } from "./open-books";
import { saveBooks } from "./save-books";

export interface Change<Result = unknown> {
  /** Whose share of the queue it takes. */
  caller: string;
  needs: Needs;
  /** May run more than once, so it touches only the books. To refuse, it throws before it changes them. */
  apply(books: Books): Result;
}

export type Outcome =
  | { kind: "done"; result: unknown }
  | { kind: "failed"; error: unknown }
  /** Another transaction holds these accounts. An empty name means that the wait for them timed out. */
  | { kind: "busy"; on: string };

/** Batches that wait for a lock have their own connections, so they can never take the free batch's. */
const CONNECTIONS: Record<Locking, number> = { skip: 1, wait: 4 };
const STATEMENT_TIMEOUT_MS = 10_000;
const LOCK_TIMEOUT_MS = 250;
/** A process that freezes while it holds locks loses them after this long. */
const IDLE_TIMEOUT_MS = 10_000;

const BEGIN = { text: "BEGIN ISOLATION LEVEL READ COMMITTED" };
const COMMIT = { text: "COMMIT" };
const ROLLBACK = { text: "ROLLBACK" };

// Every statement of a batch finds rows by key. A plan that was cached while a table was small would scan it.
const CONFIGURE = {
  name: "configure-batch",
  text: `
    SELECT set_config('lock_timeout', '${LOCK_TIMEOUT_MS}', true),
      set_config('idle_in_transaction_session_timeout', '${IDLE_TIMEOUT_MS}', true),
      set_config('plan_cache_mode', 'force_generic_plan', true), set_config('jit', 'off', true),
      set_config('enable_seqscan', 'off', true), set_config('enable_hashjoin', 'off', true),
      set_config('enable_mergejoin', 'off', true)`,
};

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
  const config = { max: CONNECTIONS[locking], pipeline: true, query_timeout: STATEMENT_TIMEOUT_MS };
  const client = await namedPool(`books ${locking}`, config).connect();
  const sql = sqlOn(client);
  // If the write fails, PostgreSQL turns the COMMIT behind it into a rollback.
  const writeAndCommit: Sql = async <Row>(statement: Statement, values?: unknown[]) =>
    (await Promise.all([sql<Row>(statement, values), sql(COMMIT)]))[0];

  try {
    const needs = changes.map((change) => change.needs);
    const [, , books] = await Promise.all([sql(BEGIN), sql(CONFIGURE), openBooks(sql, needs, locking)]);
    const outcomes = changes.map((change) => applyChange(books, change));
    await (books.revision > 0 ? saveBooks(sql, books, writeAndCommit) : sql(ROLLBACK));
    client.release();
    if (books.revision > 0) countCommit(books, outcomes, performance.now() - began);
    return outcomes;
  } catch (error) {
    await abandon(client, error);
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

async function abandon(client: pg.PoolClient, error: unknown): Promise<void> {
  const reusable = isLockTimeout(error) && (await client.query(ROLLBACK).catch(() => false));
  client.release(!reusable);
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
