import type { AgentView } from "@/lib/contracts/agents";
import { toMandateView } from "@/lib/contracts/mandates";
import { formatAmount, formatOptionalAmount } from "@/lib/domain/money";
import { agentAccount } from "@/lib/domain/names";
import { type LimitUse, limitUses, timeZoneOf } from "@/lib/domain/standing";
import { type Tally, windowAt } from "@/lib/domain/totals";
import type { Period } from "@/lib/domain/windows";
import type { Books } from "@/lib/records/books/books";
import { fundsOf, roomOf } from "../payments/situation";

const settled = ({ used, held }: Tally) => formatAmount(used - held);

/** The books must hold the agent's parents too. */
export function toAgentView(books: Books, handle: string, runId: string | null = null): AgentView {
  const agent = books.agent(handle);
  const { balance, earnings, totals, queuedCount } = books.account(agentAccount(handle));
  const [standing, ...parents] = books.chainOf(handle, runId);
  const pausedParent =
    agent.status === "revoked" ? undefined : parents.find(({ status }) => status === "paused");
  const at = books.now.getTime();
  const spentIn = (period: Period) => settled(windowAt(totals, period, timeZoneOf(agent), at));

  return {
    handle,
    status: pausedParent ? "paused" : agent.status,
    pausedThrough: pausedParent?.handle ?? null,
    statusNote: agent.statusNote,
    team: agent.team,
    parent: agent.ancestors[0] ?? null,
    delegated: agent.delegated,
    mandate: agent.mandate && toMandateView(agent.mandate),
    mandateVersion: agent.mandateVersion,
    balance: formatOptionalAmount(balance),
    drawsOn: fundsOf(books, handle)?.agent ?? null,
    earnings: formatAmount(earnings),
    remaining: formatOptionalAmount(roomOf(books, handle, runId).remaining),
    held: formatAmount(totals.held),
    spent: {
      hour: spentIn("hour"),
      day: spentIn("day"),
      week: spentIn("week"),
      month: spentIn("month"),
      total: settled(totals),
    },
    limits: limitUses(standing, at).map(toLimitView),
    queuedCount,
    createdAt: agent.createdAt.toISOString(),
    revokedAt: agent.revokedAt?.toISOString() ?? null,
  };
}

export function toLimitView(use: LimitUse): AgentView["limits"][number] {
  return {
    rule: use.rule,
    limit: formatAmount(use.limit),
    spent: settled(use),
    held: formatAmount(use.held),
    remaining: formatAmount(use.remaining),
    resetsAt: use.resetsAt === null ? null : new Date(use.resetsAt).toISOString(),
  };
}
