import { stringify } from "csv-stringify/sync";
import type { DecisionFilter } from "@/lib/contracts/decisions";
import { modelCallOf } from "@/lib/contracts/gateway";
import { type Decision, reasonsOf } from "@/lib/domain/decision";
import { formatAmount, formatOptionalAmount } from "@/lib/domain/money";
import { asSpreadsheetText } from "@/lib/domain/spreadsheet-text";
import { db } from "@/lib/platform/database";
import { log } from "@/lib/platform/log";
import { sql } from "@/lib/platform/sql";
import { readDecisions } from "@/lib/records/decision-rows";
import { decisionsMatching } from "./read-decisions";

const PAGE_SIZE = 500;

/** Excel reads a file as UTF-8 only if it starts with this. */
const BYTE_ORDER_MARK = "\uFEFF";

const text = (value: string | null) => value && asSpreadsheetText(value);
const lines = (rows: unknown[][]) =>
  stringify(rows, { record_delimiter: "windows", quoted_match: /[;\t\r\n]/ });

/** Programs read these by position as well as by name, so a new column goes at the end. */
const COLUMNS: Record<string, (decision: Decision) => string | number | null> = {
  id: ({ id }) => id,
  createdAt: ({ createdAt }) => createdAt.toISOString(),
  agent: ({ agent }) => text(agent),
  to: ({ counterparty }) => text(counterparty),
  purpose: ({ purpose }) => text(purpose),
  status: ({ status }) => status,
  state: ({ state }) => state,
  amount: ({ amount }) => formatAmount(amount),
  settledAmount: ({ settledAmount }) => formatOptionalAmount(settledAmount),
  refundedAmount: ({ refundedAmount }) => formatAmount(refundedAmount),
  // A draw's money was spent by its prepayment, so this column still adds up.
  spent: ({ origin, settledAmount, refundedAmount }) =>
    formatAmount(origin === "draw" ? 0n : (settledAmount ?? 0n) - refundedAmount),
  reasons: ({ details }) => reasonsOf(details).join(" "),
  warnings: ({ warnings }) => warnings.join(" "),
  runId: ({ runId }) => text(runId),
  origin: ({ origin }) => origin,
  mandateVersion: ({ mandateVersion }) => mandateVersion,
  reviewedBy: ({ reviews }) => text(reviews.map(({ by }) => by.name).join(", ")),
  reviewNotes: ({ reviews }) => text(reviews.flatMap(({ note }) => note ?? []).join("\n")),
  metadata: ({ metadata }) => metadata && text(JSON.stringify(metadata)),
  updatedAt: ({ updatedAt }) => updatedAt.toISOString(),
  model: (decision) => text(modelCallOf(decision)?.model ?? null),
  inputTokens: (decision) => modelCallOf(decision)?.inputTokens ?? null,
  outputTokens: (decision) => modelCallOf(decision)?.outputTokens ?? null,
};

/**
 * Reads a page only when the client has taken the last, and holds no connection in between. The first
 * page is read before the answer starts, so that a failure there is still an ordinary error.
 */
export async function exportDecisions(filter: DecisionFilter): Promise<ReadableStream<Uint8Array>> {
  const cells = Object.values(COLUMNS);
  let page = await readPage(filter);
  let heading = BYTE_ORDER_MARK + lines([Object.keys(COLUMNS)]);

  return new ReadableStream({
    async pull(controller) {
      controller.enqueue(
        Buffer.from(heading + lines(page.map((decision) => cells.map((cell) => cell(decision))))),
      );
      heading = "";
      const last = page[PAGE_SIZE - 1];
      if (!last) return controller.close();
      try {
        page = await readPage(filter, last.id);
      } catch (err) {
        // The connection is cut, so that a part of the ledger cannot pass for all of it.
        log.warn({ err }, "An export broke off");
        throw err;
      }
    },
  });
}

/** Prisma finds the ids, and the plain driver reads the rows, which it does several times as fast. */
async function readPage(filter: DecisionFilter, beforeId?: string): Promise<Decision[]> {
  const rows = await db().decision.findMany({
    where: { AND: [decisionsMatching(filter), { id: { lt: beforeId } }] },
    orderBy: { id: "desc" },
    take: PAGE_SIZE,
    select: { id: true },
  });
  const ids = rows.map(({ id }) => id);
  return (await readDecisions(sql, ids)).sort((a, b) => (a.id < b.id ? 1 : -1));
}
