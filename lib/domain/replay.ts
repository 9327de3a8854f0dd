import type { Detail, Status } from "./decision";
import { evaluate } from "./evaluate";
import type { Mandate } from "./mandate";
import type { Nanos } from "./money";
import { type Chain, type Standing, withCharge } from "./standing";
import { Timeline } from "./timeline";
import type { Totals } from "./totals";

/** A request that was really made, and what really became of it. */
export interface PastRequest {
  id: string;
  agent: string;
  amount: Nanos;
  to: string;
  runId: string | null;
  askedAtMs: number;
  /** It was refused for a cause that is no part of a mandate, such as a pause or an empty balance. */
  refusedAnyway: boolean;
  /** A cause for review that is no part of a mandate. */
  reviewFor: Detail | undefined;
  /** Null if it never went to review. An expired or cancelled request was answered `rejected`. */
  review: { answer: Status; atMs: number } | null;
  /** What it came to once it was settled, released or refunded, oldest first. */
  costs: { atMs: number; cost: Nanos }[];
}

export interface ReplayedAgent {
  handle: string;
  /** Its parent first, up to the highest one in the replay. */
  ancestors: readonly string[];
  mandate: Mandate | null;
  /** Its counters when the replay begins. */
  totals: Totals;
}

export interface Outcome {
  status: Status;
  details: Detail[];
  /** What it would have cost in the end. */
  cost: Nanos;
}

interface Counters extends ReplayedAgent {
  runs: Map<string, Nanos>;
  queuedCount: number;
}

const NO_SWITCHES = { frozen: false, reviewAll: false };

/** Lives through past requests again under one set of mandates. Give them to it oldest first. */
export class Replay {
  private readonly agents = new Map<string, Counters>();
  private readonly toCome = new Timeline<{ atMs: number; happen(): void }>();

  constructor(agents: readonly ReplayedAgent[]) {
    for (const agent of agents) this.agents.set(agent.handle, { ...agent, runs: new Map(), queuedCount: 0 });
  }

  /** Counts what a run had used before the replay begins. */
  openRun(agent: string, runId: string, used: Nanos): void {
    for (const { runs } of this.lineOf(agent)) runs.set(runId, (runs.get(runId) ?? 0n) + used);
  }

  judge(request: PastRequest): Outcome {
    const { agent, amount, runId, askedAtMs, review, costs } = request;
    for (let due; (due = this.toCome.takeDue(askedAtMs));) due.happen();
    if (request.refusedAnyway) return { status: "rejected", details: [], cost: 0n };

    const [payer, ...parents] = this.lineOf(agent);
    const chain: Chain = [standingOf(payer, runId), ...parents.map((parent) => standingOf(parent, runId))];
    const situation = {
      chain,
      funds: null,
      queuedCount: payer.queuedCount,
      payeeMissing: false,
      controls: NO_SWITCHES,
    };
    const { status, details } = evaluate(situation, request, askedAtMs);
    if (status === "rejected") return { status, details, cost: 0n };

    const recount = this.count(request);
    // A request that no reviewer ever saw is taken as approved at once.
    if (status === "queued" && review) {
      payer.queuedCount++;
      if (review.answer !== "queued") {
        const happen = () => {
          payer.queuedCount--;
          recount(review.answer === "approved" ? amount : 0n, review.atMs);
        };
        this.toCome.add({ atMs: review.atMs, happen });
      }
      if (review.answer === "rejected") return { status, details, cost: 0n };
    }
    for (const { atMs, cost } of costs) this.toCome.add({ atMs, happen: () => recount(cost) });
    return { status, details, cost: costs.at(-1)?.cost ?? amount };
  }

  /** Gives the function that changes what the request counts for, and with a time, the windows that it is in. */
  private count(request: PastRequest): (amount: Nanos, movedToMs?: number) => void {
    let [counted, chargedAt] = [request.amount, request.askedAtMs];
    this.charge(request, counted, chargedAt);
    return (amount, movedToMs = chargedAt) => {
      this.charge(request, -counted, chargedAt);
      [counted, chargedAt] = [amount, movedToMs];
      this.charge(request, counted, chargedAt);
    };
  }

  private charge({ agent, runId }: PastRequest, used: Nanos, chargedAt: number): void {
    for (const counters of this.lineOf(agent)) {
      const charged = withCharge(standingOf(counters, runId), { used, held: 0n, chargedAt, runId });
      counters.totals = charged.totals;
      // Only a run limit reads these, and there can be as many runs as requests.
      if (runId !== null && counters.mandate?.perRunLimit != null)
        counters.runs.set(runId, charged.namedRunUsed ?? 0n);
    }
  }

  private lineOf(handle: string): [Counters, ...Counters[]] {
    const find = (name: string) => {
      const counters = this.agents.get(name);
      if (!counters) throw new Error(`The replay began without ${name}.`);
      return counters;
    };
    const agent = find(handle);
    return [agent, ...agent.ancestors.map(find)];
  }
}

function standingOf({ handle, mandate, totals, runs }: Counters, runId: string | null): Standing {
  const namedRunUsed = runId === null ? null : (runs.get(runId) ?? 0n);
  return { handle, status: "active", mandate, totals, namedRunUsed };
}
