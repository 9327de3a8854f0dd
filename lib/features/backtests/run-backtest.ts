import { setImmediate as nextTurn } from "node:timers/promises";
import { type Backtest, BACKTEST_DAYS } from "@/lib/contracts/backtests";
import { OutlayError } from "@/lib/contracts/errors";
import type { PageQuery } from "@/lib/contracts/fields";
import { Comparison } from "@/lib/domain/comparison";
import { reasonsOf, type Status } from "@/lib/domain/decision";
import { DAY_MS } from "@/lib/domain/durations";
import { editMandate, type MandateEdit } from "@/lib/domain/mandate";
import { formatAmount } from "@/lib/domain/money";
import { type Outcome, type PastRequest, Replay } from "@/lib/domain/replay";
import { now } from "@/lib/platform/clock";
import { db } from "@/lib/platform/database";
import { peekAtBooks } from "@/lib/records/books/open-books";
import { toPage } from "@/lib/records/paging";
import { requireLine } from "../agents/find-agent";
import { foldBacklog } from "../spend/fold-backlog";
import { readHistory } from "./read-history";
import { hasCumulativeLimit, readEarlierRuns, withOpeningTotals } from "./read-opening";

const QUARTER_HOUR_MS = 900_000;
/** Payments share this thread, so it is given up after this many requests. */
const REQUESTS_PER_TURN = 100;

const ASSUMPTIONS = [
  "A request that would now go to review, and that no reviewer ever saw, is taken as approved at once. One that was really reviewed gets the same answer at the same time.",
  "The agents ask for the same things, whatever they are told. Holds settle at their real cost, and a request that was never paid counts in full.",
  "A refusal for a pause, a freeze, a low balance or a missing account stands. Otherwise the balance is taken to be enough.",
  "A prepayment to a merchant is replayed, and the draws on it are not.",
  `Other agents keep the mandates that they have today, and spend from before the ${BACKTEST_DAYS} days counts as it really happened.`,
];

interface Change {
  id: string;
  request: PastRequest;
  was: Status;
  proposed: Outcome;
}

export async function runBacktest(
  handle: string,
  edit: MandateEdit,
  page: PageQuery,
  signal: AbortSignal,
): Promise<Backtest> {
  const until = now();
  const since = new Date(
    Math.floor((until.getTime() - BACKTEST_DAYS * DAY_MS) / QUARTER_HOUR_MS) * QUARTER_HOUR_MS,
  );
  const members = await findMembers(handle);
  const edited = members.map((member) =>
    member.handle === handle ? { ...member, mandate: editMandate(member.mandate, edit) } : member,
  );
  await foldBacklog();
  const current = new Replay(await withOpeningTotals(members, since));
  const proposed = new Replay(await withOpeningTotals(edited, since));

  const handles = members.map((member) => member.handle);
  const counted = new Set(
    members
      .filter((member) => [member.handle, ...member.ancestors].includes(handle))
      .map((member) => member.handle),
  );
  const runsMatter = [...members, ...edited].some(({ mandate }) => mandate?.perRunLimit != null);
  const seenRuns = new Set<string>();
  const comparison = new Comparison();
  let latestChanges: Change[] = [];

  for await (const requests of readHistory(handles, since)) {
    if (signal.aborted)
      throw new OutlayError("unavailable", "The backtest was stopped, since its caller left.");
    const newRuns = runsMatter ? takeUnseenRuns(requests, seenRuns) : [];
    for (const { agent, runId, used } of await readEarlierRuns(newRuns, handles, since)) {
      for (const replay of [current, proposed]) replay.openRun(agent, runId, used);
    }

    for (const [position, request] of requests.entries()) {
      if (position % REQUESTS_PER_TURN === 0) await nextTurn();
      const [before, after] = [current.judge(request), proposed.judge(request)];
      const changes = counted.has(request.agent) && comparison.add(before, after);
      if (changes && (page.cursor === undefined || request.id < page.cursor)) {
        latestChanges.push({ id: request.id, request, was: before.status, proposed: after });
      }
    }
    latestChanges = latestChanges.slice(-(page.limit + 1));
  }

  return {
    since: since.toISOString(),
    until: until.toISOString(),
    ...toFigures(comparison),
    assumptions: ASSUMPTIONS,
    ...(await toChangesPage(latestChanges.reverse(), page)),
  };
}

/** The agent's tree. Under a parent with a shared limit it is that parent's tree, since they all use it up. */
async function findMembers(handle: string) {
  const line = await requireLine(handle);
  const lineBooks = await peekAtBooks([{ agents: line }]);
  const top = line.findLast((name) => hasCumulativeLimit(lineBooks.agent(name).mandate)) ?? handle;
  const below = await db().agent.findMany({ where: { ancestors: { has: top } }, select: { handle: true } });
  const books = await peekAtBooks([{ agents: [...line, ...below.map((agent) => agent.handle)] }]);
  return [...books.agents.read.values()].map(({ handle, ancestors, mandate }) => ({
    handle,
    ancestors,
    mandate,
  }));
}

function takeUnseenRuns(requests: readonly PastRequest[], seen: Set<string>): string[] {
  const unseen = new Set(requests.flatMap(({ runId }) => (runId === null || seen.has(runId) ? [] : runId)));
  for (const runId of unseen) seen.add(runId);
  return [...unseen];
}

function toFigures({
  total,
  changed,
  proposed,
  current,
  stopped,
  allowed,
  extraReviews,
  savedReviews,
}: Comparison) {
  const amounts = { stoppedAmount: formatAmount(stopped), allowedAmount: formatAmount(allowed) };
  return { total, changed, ...proposed, current, ...amounts, extraReviews, savedReviews };
}

/** Purposes are long, so only those that are shown are read. */
async function toChangesPage(newestFirst: Change[], page: PageQuery) {
  const rows = await db().decision.findMany({
    where: { id: { in: newestFirst.map(({ id }) => id) } },
    select: { id: true, purpose: true },
  });
  const purposes = new Map(rows.map(({ id, purpose }) => [id, purpose]));
  const { data: decisions, nextCursor } = toPage(newestFirst, page, ({ id, request, was, proposed }) => ({
    id,
    agent: request.agent,
    amount: formatAmount(request.amount),
    to: request.to,
    purpose: purposes.get(id) ?? "",
    runId: request.runId,
    createdAt: new Date(request.askedAtMs).toISOString(),
    was,
    wouldBe: proposed.status,
    reasons: reasonsOf(proposed.details),
    details: proposed.details,
  }));
  return { decisions, nextCursor };
}
