// Group commit. Changes that arrive while a commit is in flight share the next transaction.
//
// Every change starts in the free lane, which skips locked accounts and so never waits. One whose
// accounts are busy moves to a lane that waits for just those, so a locked agent stalls no other.
import { setImmediate as nextTurn } from "node:timers/promises";
import { OutlayError } from "@/lib/contracts/errors";
import { metrics } from "@/lib/platform/metrics";
import { singleton } from "@/lib/platform/singleton";
import { type Change, commitBatch, type Outcome } from "./commit-batch";
import { FairQueue } from "./fair-queue";

export type { Change };

const FREE_LANE = "";
const MAX_BATCH = 250;
const MAX_PENDING = 10_000;
const MAX_PENDING_PER_CALLER = 2000;
const MAX_WAIT_MS = 10_000;

interface Pending extends Change {
  giveUpAtMs: number;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

const state = singleton("group-commit", () => ({
  lanes: new Map<string, FairQueue<Pending>>(),
  pendingByCaller: new Map<string, number>(),
  pending: 0,
}));

const overloaded = () =>
  new OutlayError("unavailable", "Outlay is too busy, and changed nothing. Try again shortly.");

/** Resolves once the change has committed. */
export async function commitChange<Result>({ caller, needs, apply }: Change<Result>): Promise<Result> {
  if (state.pending >= MAX_PENDING || (state.pendingByCaller.get(caller) ?? 0) >= MAX_PENDING_PER_CALLER) {
    throw overloaded();
  }
  countPending(caller, 1);
  try {
    return await new Promise<Result>((resolve, reject) => {
      join(FREE_LANE, { caller, needs, apply, giveUpAtMs: performance.now() + MAX_WAIT_MS, resolve, reject });
    });
  } finally {
    countPending(caller, -1);
  }
}

function countPending(caller: string, step: number): void {
  const count = (state.pendingByCaller.get(caller) ?? 0) + step;
  if (count === 0) state.pendingByCaller.delete(caller);
  else state.pendingByCaller.set(caller, count);
  state.pending += step;
  metrics.pendingChanges.set(state.pending);
}

function join(lane: string, pending: Pending): void {
  let queue = state.lanes.get(lane);
  if (!queue) {
    state.lanes.set(lane, (queue = new FairQueue()));
    void drain(lane, queue);
  }
  queue.add(pending);
}

async function drain(lane: string, queue: FairQueue<Pending>): Promise<void> {
  // No timer: this only lets the requests that have already arrived join the batch.
  await nextTurn();
  while (!queue.isEmpty) {
    const batch = queue.take(MAX_BATCH).filter(isStillWanted);
    if (batch.length === 0) continue;

    const outcomes = await commitBatch(batch, lane === FREE_LANE ? "skip" : "wait");
    // The next batch is sent first, so that PostgreSQL works on it while these answers are written.
    if (queue.isEmpty) conclude(batch, outcomes);
    else setImmediate(conclude, batch, outcomes);
  }
  state.lanes.delete(lane);
}

function conclude(batch: readonly Pending[], outcomes: readonly Outcome[]): void {
  batch.forEach((pending, index) => {
    const outcome = outcomes[index];
    if (outcome?.kind === "done") pending.resolve(outcome.result);
    else if (outcome?.kind === "busy") join(outcome.on, pending);
    else pending.reject(outcome?.error);
  });
}

function isStillWanted(pending: Pending): boolean {
  if (performance.now() < pending.giveUpAtMs) return true;
  pending.reject(overloaded());
  return false;
}
