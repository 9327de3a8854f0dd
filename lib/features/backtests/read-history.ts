import type { Detail, Reason, State, Status } from "@/lib/domain/decision";
import { DEFAULT_MANDATE } from "@/lib/domain/mandate";
import type { PastRequest } from "@/lib/domain/replay";
import { namedPool } from "@/lib/platform/database";
import { firstIdAt } from "@/lib/platform/ids";
import { sqlOn } from "@/lib/platform/sql";

const PAGE_SIZE = 1000;
/** Further backtests wait for one of these, so they can never take the connections that other work needs. */
const POOL = { max: 2, connectionTimeoutMillis: 30_000 };

const NO_PART_OF_A_MANDATE: readonly Reason[] = [
  "insufficient_balance",
  "counterparty_not_found",
  "agent_paused",
  "agent_revoked",
  "spending_frozen",
];

interface Row {
  id: string;
  agent: string;
  amount: string;
  to: string;
  runId: string | null;
  askedAtMs: number;
  status: Status;
  state: State;
  settled: string | null;
  refunded: string;
  refusedFor: Reason[] | null;
  queuedFor: Detail[] | null;
  chargedAtMs: number | null;
  settledAtMs: number | null;
  changedAtMs: number;
}

const epochMs = (time: string) => `round(date_part('epoch', ${time}) * 1000)`;

// A cursor sorts a team's decisions once, and gives every page from the same snapshot.
const DECLARE = {
  text: `
    DECLARE history NO SCROLL CURSOR FOR
    SELECT id, agent, amount::text, counterparty AS to, run_id AS "runId", status, state,
      settled_amount::text AS settled, refunded_amount::text AS refunded,
      CASE WHEN state = 'none' THEN jsonb_path_query_array(details, '$[*].code') END AS "refusedFor",
      nullif(queued_for, '[]') AS "queuedFor",
      ${epochMs("created_at")} AS "askedAtMs", ${epochMs("charged_at")} AS "chargedAtMs",
      ${epochMs("updated_at")} AS "changedAtMs",
      CASE WHEN hold AND (refunded_amount > 0 OR claimed_at = updated_at) THEN (
        SELECT ${epochMs("min(created_at)")} FROM ledger_entries WHERE decision_id = d.id AND kind = 'settlement'
      ) END AS "settledAtMs"
    FROM decisions d WHERE agent = ANY($1::text[]) AND id >= $2 AND origin <> 'draw' ORDER BY id`,
};

/** The agents' requests since a time, oldest first, a page at a time. */
export async function* readHistory(handles: readonly string[], since: Date): AsyncGenerator<PastRequest[]> {
  const client = await namedPool("backtests", POOL).connect();
  const sql = sqlOn(client);
  let finished = false;
  try {
    await client.query("BEGIN READ ONLY; SET LOCAL jit = off; SET LOCAL cursor_tuple_fraction = 1");
    await sql(DECLARE, [handles, firstIdAt("dec", since)]);
    for (let rows; (rows = await sql<Row>({ text: `FETCH ${PAGE_SIZE} FROM history` })).length > 0;) {
      yield rows.map(toPastRequest);
    }
    await client.query("COMMIT");
    finished = true;
  } finally {
    // A connection that is left inside its transaction is closed, and not reused.
    client.release(!finished);
  }
}

function toPastRequest(row: Row): PastRequest {
  const { id, agent, to, runId, askedAtMs, status, refusedFor, queuedFor, chargedAtMs, changedAtMs } = row;
  // Approving moves a request into that moment's windows, so its charge marks the time of the answer.
  const answeredAtMs = status === "approved" ? (chargedAtMs ?? changedAtMs) : changedAtMs;
  return {
    id,
    agent,
    amount: BigInt(row.amount),
    to,
    runId,
    askedAtMs,
    refusedAnyway: refusedFor?.some((reason) => NO_PART_OF_A_MANDATE.includes(reason)) ?? false,
    reviewFor: queuedFor?.find(({ rule = "" }) => !Object.hasOwn(DEFAULT_MANDATE, rule)),
    review: queuedFor && { answer: status, atMs: answeredAtMs },
    costs: status === "approved" ? costsOf(row) : [],
  };
}

function costsOf({ state, amount, settled, refunded, settledAtMs, changedAtMs }: Row): PastRequest["costs"] {
  if (state === "released") return [{ atMs: changedAtMs, cost: 0n }];
  if (settled === null) return [];
  const costs: PastRequest["costs"] = [];
  if (settled !== amount) costs.push({ atMs: settledAtMs ?? changedAtMs, cost: BigInt(settled) });
  if (refunded !== "0") costs.push({ atMs: changedAtMs, cost: BigInt(settled) - BigInt(refunded) });
  return costs;
}
