import type { Decision } from "@/lib/domain/decision";
import type { Controls } from "@/lib/domain/evaluate";
import type { Nanos } from "@/lib/domain/money";
import { agentAccount } from "@/lib/domain/names";
import { type Chain, type Standing, withCharge } from "@/lib/domain/standing";
import type { Signal } from "@/lib/platform/signals";
import type { Sql } from "@/lib/platform/sql";
import type { AuditEntry } from "../audit-log";
import { type Attempt, type FinishedAttempt, resultOfEarlier } from "../idempotency";
import type { Entry, Place } from "../ledger";
import type { OutgoingEvent } from "../outbox";
import type { Account, AccountsRead, Agent } from "./accounts";

export interface RunTotal {
  agent: string;
  runId: string;
  used: Nanos;
}

export interface Loaded extends AccountsRead {
  locked: ReadonlySet<string>;
  runs: RunTotal[];
  decisions: Decision[];
  attempts: FinishedAttempt[];
}

/** Rows as they were read, and as they stand after the changes so far. */
class Table<Row> {
  readonly read = new Map<string, Row>();
  readonly changed = new Map<string, Row>();

  constructor(
    rows: readonly Row[],
    private readonly keyOf: (row: Row) => string,
  ) {
    for (const row of rows) this.read.set(keyOf(row), row);
  }

  get(key: string): Row | undefined {
    return this.changed.get(key) ?? this.read.get(key);
  }

  put(row: Row): void {
    this.changed.set(this.keyOf(row), row);
  }
}

const pairKey = (first: string, second: string) => `${first}\0${second}`;

/**
 * The locked accounts of one transaction, in memory. Changes are made here one after another, each
 * seeing the last, and are then saved together. Money moves only through `post`, so the counters
 * always agree with the ledger.
 */
export class Books {
  readonly controls: Controls;
  readonly accounts: Table<Account>;
  readonly agents: Table<Agent>;
  readonly runs: Table<RunTotal>;
  readonly decisions: Table<Decision>;
  readonly attempts: Table<FinishedAttempt>;
  readonly entries: Entry[] = [];
  readonly audit: AuditEntry[] = [];
  readonly events: OutgoingEvent[] = [];
  readonly signals: Signal[] = [];
  /** Other rows that must commit with these changes. */
  readonly otherWrites: ((sql: Sql) => Promise<unknown>)[] = [];
  private readonly locked: ReadonlySet<string>;
  private edits = 0;

  constructor(
    loaded: Loaded,
    readonly now: Date,
  ) {
    this.controls = loaded.controls;
    this.locked = loaded.locked;
    this.accounts = new Table(loaded.accounts, ({ name }) => name);
    this.agents = new Table(loaded.agents, ({ handle }) => handle);
    this.runs = new Table(loaded.runs, ({ agent, runId }) => pairKey(agent, runId));
    this.decisions = new Table(loaded.decisions, ({ id }) => id);
    this.attempts = new Table(loaded.attempts, ({ caller, key }) => pairKey(caller, key));
  }

  /** Grows with every change, so a caller can tell whether anything was changed. */
  get revision(): number {
    return (
      this.edits + this.audit.length + this.events.length + this.signals.length + this.otherWrites.length
    );
  }

  /** Adds the decisions and runs that a later read found, under the same locks. */
  include({ decisions, runs }: Books): void {
    for (const [id, decision] of decisions.read) this.decisions.read.set(id, decision);
    for (const [key, run] of runs.read) this.runs.read.set(key, run);
  }

  isLocked(name: string): boolean {
    return this.locked.has(name);
  }

  account(name: string): Account {
    return this.accounts.get(name) ?? notLoaded(name);
  }

  agent(handle: string): Agent {
    return this.agents.get(handle) ?? notLoaded(handle);
  }

  decision(id: string): Decision {
    return this.decisions.get(id) ?? notLoaded(id);
  }

  /** The agent, then each parent up to the root. */
  lineOf(handle: string): Agent[] {
    const agent = this.agent(handle);
    return [agent, ...agent.ancestors.map((parent) => this.agent(parent))];
  }

  chainOf(handle: string, runId: string | null): Chain {
    const parents = this.agent(handle).ancestors.map((parent) => this.standingOf(parent, runId));
    return [this.standingOf(handle, runId), ...parents];
  }

  /** The result of an earlier request with the same Idempotency-Key, if there was one. */
  replay(attempt: Attempt | undefined): string | undefined {
    const earlier = attempt && this.attempts.get(pairKey(attempt.caller, attempt.key));
    return earlier && resultOfEarlier(earlier, attempt);
  }

  remember(attempt: Attempt | undefined, result: string): void {
    if (!attempt) return;
    this.edits++;
    this.attempts.put({ ...attempt, result });
  }

  editAgent(handle: string, edit: Partial<Agent>): void {
    this.requireLock(agentAccount(handle));
    this.agents.put({ ...this.agent(handle), ...edit });
    this.signals.push({ topic: "agent" });
  }

  editAccount(name: string, edit: Partial<Pick<Account, "closed" | "funded" | "queuedCount">>): void {
    this.putAccount({ ...this.account(name), ...edit });
  }

  putDecision(decision: Decision): void {
    this.requireLock(agentAccount(decision.agent));
    this.decisions.put(decision);
  }

  /** Moves money. It checks no limit or balance: that is the caller's job. */
  post(entry: Entry): void {
    const { from, to, amount, agent, spend } = entry;
    if (amount < 0n) throw new Error("A ledger entry cannot be negative.");
    if (amount === 0n) return;
    this.edits++;
    this.entries.push(entry);
    const held = this.addTo(from, -amount) + this.addTo(to, amount);
    if (!spend || agent === null) return;

    const { counted: used, runId } = spend;
    for (const before of this.chainOf(agent, runId)) {
      const { handle, totals, namedRunUsed } = withCharge(before, {
        used,
        held,
        runId,
        chargedAt: spend.chargedAt.getTime(),
      });
      this.putAccount({ ...this.account(agentAccount(handle)), totals });
      if (runId !== null && namedRunUsed !== null)
        this.runs.put({ agent: handle, runId, used: namedRunUsed });
    }
  }

  /** Gives the change to what is held, which lives in the counters. */
  private addTo(place: Place, amount: Nanos): Nanos {
    if ("name" in place || place.pocket === "credit") return 0n;
    if (place.pocket === "held") return amount;
    const account = this.account(place.account);
    this.putAccount({ ...account, [place.pocket]: (account[place.pocket] ?? 0n) + amount });
    return 0n;
  }

  private standingOf(handle: string, runId: string | null): Standing {
    const { status, mandate } = this.agent(handle);
    const { totals } = this.account(agentAccount(handle));
    const run = runId === null ? null : (this.runs.get(pairKey(handle, runId)) ?? notLoaded(`run ${runId}`));
    return { handle, status, mandate, totals, namedRunUsed: run && run.used };
  }

  private putAccount(account: Account): void {
    this.requireLock(account.name);
    this.accounts.put(account);
  }

  private requireLock(name: string): void {
    if (!this.locked.has(name)) throw new Error(`${name} was changed without its lock.`);
    this.edits++;
  }
}

function notLoaded(what: string): never {
  throw new Error(`The books were opened without ${what}.`);
}
