import { LRUCache } from "lru-cache";
import { agentAccount } from "@/lib/domain/names";
import { now } from "@/lib/platform/clock";
import { type Sql, sql as pooledSql } from "@/lib/platform/sql";
import { readDecisions } from "../decision-rows";
import { type Attempt, findAttempts } from "../idempotency";
import { readAccounts } from "./accounts";
import { Books, type RunTotal } from "./books";

/** What one change reads and writes. */
export interface Needs {
  /** Agents to lock. One that spends brings all its parents: see `findLine`. */
  agents: readonly string[];
  /** Other accounts to lock, if they exist. */
  accounts?: readonly string[];
  /** Accounts to read with no lock, if they exist. */
  glances?: readonly string[];
  /** The named run, for each of the agents. */
  runId?: string | null;
  decisionId?: string;
  attempt?: Attempt | undefined;
}

const MAX_REMEMBERED_LINES = 50_000;

// One order for every lock, so that no two transactions can each wait for the other.
const LOCK = "SELECT name FROM accounts WHERE name = ANY($1::text[]) ORDER BY name FOR NO KEY UPDATE";
const LOCKS = {
  wait: { name: "lock-accounts", text: LOCK },
  skip: { name: "lock-free-accounts", text: `${LOCK} SKIP LOCKED` },
};
export type Locking = keyof typeof LOCKS;

const READ_RUNS = {
  name: "read-runs",
  text: `
    SELECT agent, run_id AS "runId", COALESCE(r.used, 0)::text AS used
    FROM unnest($1::text[], $2::text[]) AS wanted (agent, run_id)
    LEFT JOIN run_totals r USING (agent, run_id)`,
};

const READ_LINE = { name: "read-line", text: "SELECT ancestors FROM agents WHERE handle = $1" };

// An agent's parents never change, so this never goes stale.
const lines = new LRUCache<string, readonly string[]>({ max: MAX_REMEMBERED_LINES });

/** The handles of an agent and its parents up to the root, or undefined if there is no such agent. */
export async function findLine(handle: string, sql: Sql = pooledSql): Promise<readonly string[] | undefined> {
  if (!lines.has(handle)) {
    const [agent] = await sql<{ ancestors: string[] }>(READ_LINE, [handle]);
    if (agent) lines.set(handle, [handle, ...agent.ancestors]);
  }
  return lines.get(handle);
}

export function accountsToLock({ agents, accounts = [] }: Needs): string[] {
  return [...agents.map(agentAccount), ...accounts];
}

/** Locks and reads, inside a transaction. With `skip`, an account that is busy is read but left unlocked. */
export function openBooks(sql: Sql, needs: readonly Needs[], locking: Locking = "wait"): Promise<Books> {
  const names = [...new Set(needs.flatMap(accountsToLock))];
  const locked = sql<{ name: string }>(LOCKS[locking], [names]).then((rows) => rows.map(({ name }) => name));
  return load(sql, needs, names, locked);
}

/** Reads with no lock and no transaction. Changes to these books must never be saved. */
export function peekAtBooks(needs: readonly Needs[]): Promise<Books> {
  const names = [...new Set(needs.flatMap(accountsToLock))];
  return load(pooledSql, needs, names, Promise.resolve(names));
}

async function load(sql: Sql, needs: readonly Needs[], names: string[], locking: Promise<string[]>) {
  // These go out together behind the lock. Each is its own statement, so it sees the last holder's commit.
  const [locked, accounts, runs, decisions, attempts] = await Promise.all([
    locking,
    readAccounts(sql, [...new Set([...names, ...needs.flatMap(({ glances = [] }) => glances)])]),
    readRuns(sql, needs),
    readDecisions(
      sql,
      needs.flatMap(({ decisionId }) => decisionId ?? []),
    ),
    findAttempts(
      sql,
      needs.flatMap(({ attempt }) => attempt ?? []),
    ),
  ]);
  return new Books({ ...accounts, locked: new Set(locked), runs, decisions, attempts }, now());
}

async function readRuns(sql: Sql, needs: readonly Needs[]): Promise<RunTotal[]> {
  const wanted = needs.flatMap(({ agents, runId }) =>
    runId ? agents.map((agent) => ({ agent, runId })) : [],
  );
  if (wanted.length === 0) return [];
  const rows = await sql<{ agent: string; runId: string; used: string }>(READ_RUNS, [
    wanted.map(({ agent }) => agent),
    wanted.map(({ runId }) => runId),
  ]);
  return rows.map((row) => ({ ...row, used: BigInt(row.used) }));
}
