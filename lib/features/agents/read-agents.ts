import type { AgentView } from "@/lib/contracts/agents";
import type { DecisionFilter } from "@/lib/contracts/decisions";
import type { Page, PageQuery } from "@/lib/contracts/fields";
import { fromMandateView, type MandateView, toMandateView } from "@/lib/contracts/mandates";
import type { Actor } from "@/lib/domain/actor";
import { normalizeHandle } from "@/lib/domain/names";
import type { AgentStatus } from "@/lib/domain/standing";
import { db, type Prisma } from "@/lib/platform/database";
import { likeLiteral } from "@/lib/platform/sql";
import type { signatureOf } from "@/lib/records/audit-log";
import { peekAtBooks } from "@/lib/records/books/open-books";
import { pageArguments, toPage } from "@/lib/records/paging";
import { listDecisions } from "../decisions/read-decisions";
import { toAgentView } from "./agent-view";
import { noSuchAgent, requireLine } from "./find-agent";

interface AgentFilter {
  status?: AgentStatus | undefined;
  parent?: string | undefined;
  search?: string | undefined;
}

export async function getAgent(handle: string, runId: string | null = null): Promise<AgentView> {
  return toAgentView(await peekAtBooks([{ agents: await requireLine(handle), runId }]), handle, runId);
}

export async function listAgents(query: AgentFilter & PageQuery): Promise<Page<AgentView>> {
  const { status, parent, search } = query;
  const handle = search === undefined ? undefined : { contains: likeLiteral(normalizeHandle(search)) };
  const rows = await db().agent.findMany(
    pageArguments(query, { parent, handle, ...(await withStatus(status)) }),
  );
  const books = await peekAtBooks(rows.map((row) => ({ agents: [row.handle, ...row.ancestors] })));
  return toPage(rows, query, (row) => toAgentView(books, row.handle));
}

/** An agent under a paused parent shows as paused, so it is filtered as paused. */
async function withStatus(status: AgentStatus | undefined): Promise<Prisma.AgentWhereInput> {
  if (status === undefined || status === "revoked") return { status };
  const paused = await db().agent.findMany({ where: { status: "paused" }, select: { handle: true } });
  const underPaused = { ancestors: { hasSome: paused.map(({ handle }) => handle) } };
  return status === "active"
    ? { status, NOT: underPaused }
    : { OR: [{ status }, { status: "active", ...underPaused }] };
}

export async function getAgentLedger(
  by: Actor,
  handle: string,
  query: Omit<DecisionFilter, "agent"> & PageQuery,
) {
  if (by.kind === "agent" && by.name !== handle) throw noSuchAgent(handle);
  const [{ spent, held, remaining, balance }, { data, nextCursor }] = await Promise.all([
    getAgent(handle, query.runId),
    listDecisions(by, { ...query, agent: handle }),
  ]);
  return { totalSpentToday: spent.day, held, remaining, balance, calls: data, nextCursor };
}

export async function listMandateVersions(handle: string, query: PageQuery) {
  await requireLine(handle);
  const rows = await db().mandateVersion.findMany(pageArguments(query, { handle }));
  return toPage(rows, query, ({ version, rules, by, createdAt }) => ({
    version,
    mandate: toMandateView(fromMandateView(rules as Partial<MandateView>)),
    by: by as ReturnType<typeof signatureOf>,
    createdAt: createdAt.toISOString(),
  }));
}
