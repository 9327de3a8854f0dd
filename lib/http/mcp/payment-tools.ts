import { z } from "zod";
import { getAgentLedger as ledgerOperation } from "@/lib/contracts/agents";
import * as api from "@/lib/contracts/decisions";
import { runIdIn } from "@/lib/contracts/fields";
import { paymentIn } from "@/lib/contracts/payments";
import { getAgent, getAgentLedger } from "@/lib/features/agents/read-agents";
import { cancelDecision } from "@/lib/features/approvals/reject-decision";
import { claimDecision } from "@/lib/features/decisions/claim-decision";
import { releaseDecision, settleDecision } from "@/lib/features/decisions/close-hold";
import { waitForDecision } from "@/lib/features/decisions/wait-for-decision";
import { pay } from "@/lib/features/payments/pay";
import { readRunId } from "../read-headers";
import { toDecisionResult } from "./next-step";
import { idempotencyKey, tool, type ToolCall } from "./tool";

const id = z.string().trim().min(1).describe("The decision's id, such as dec_0192…");
const changeIn = z.strictObject({ id, idempotencyKey });

function onDecision(input: z.output<typeof changeIn>, { agent }: ToolCall) {
  return { by: agent, decision: input.id, idempotencyKey: input.idempotencyKey };
}

export const paymentTools = [
  tool({
    name: "outlay_pay",
    title: "Ask to spend",
    summary: "Ask to spend money, before you spend it.",
    guidance:
      'Go ahead only if `status` is "approved". "queued" means that a person must review it first, and ' +
      '"rejected" names the rule that stopped it. Say in `purpose` what it buys and why: a person may read it. ' +
      "Set `hold` when you know only an estimate.",
    cost: () => "The amount that you ask for, if it is approved",
    effect: "destroys",
    input: z.strictObject({ ...paymentIn.shape, idempotencyKey }),
    async run({ idempotencyKey: key, ...payment }, { agent, request }) {
      return toDecisionResult(
        await pay(agent, { ...payment, runId: readRunId(request, payment.runId) }, key),
      );
    },
  }),
  tool({
    name: "outlay_budget",
    title: "Read your budget",
    summary: "Read your mandate, your balance and the room left under each limit.",
    guidance:
      "`remaining` is the most that you can still spend, or null if no balance or running limit caps it. " +
      "Only a person can raise a limit or top up a balance.",
    effect: "reads",
    input: z.strictObject({ runId: runIdIn.optional().describe("Also count this run against its limit.") }),
    run: ({ runId }, { agent, request }) => getAgent(agent.name, readRunId(request, runId)),
  }),
  tool({
    name: "outlay_decision",
    title: "Read or wait for a decision",
    summary: "Read one of your decisions, or wait for the answer to a queued one.",
    guidance:
      "`wait` is how many seconds to wait, up to 60; 30 stays inside most clients' time-outs. " +
      "If it is still queued after that, call again.",
    effect: "reads",
    input: api.getDecision.query.extend({ id }),
    async run(input, { agent, signal }) {
      return toDecisionResult(await waitForDecision(agent, input.id, input.wait, signal));
    },
  }),
  tool({
    name: "outlay_claim",
    title: "Claim an approval",
    summary: "Claim a payment that a person approved, just before you do the work.",
    guidance:
      "It succeeds once, and only for the approved `amount` and `to`. If it fails, do not do the work.",
    effect: "changes",
    input: changeIn.extend(api.claimDecision.body.shape),
    async run(input, call) {
      const { amount, to } = input;
      return toDecisionResult(await claimDecision(onDecision(input, call), { amount, to }));
    },
  }),
  tool({
    name: "outlay_settle",
    title: "Settle a hold",
    summary: "Report the real cost of a payment that you made with `hold`.",
    guidance: "The rest of the hold is freed. A hold that you never report on is settled at its estimate.",
    cost: () => "The real cost, in place of the amount held",
    effect: "destroys",
    input: changeIn.extend(api.settleDecision.body.shape),
    run: async (input, call) => toDecisionResult(await settleDecision(onDecision(input, call), input.amount)),
  }),
  tool({
    name: "outlay_release",
    title: "Release a hold",
    summary: "Free a hold whose work cost nothing.",
    guidance: "The approval then covers no work.",
    effect: "changes",
    input: changeIn,
    run: async (input, call) => toDecisionResult(await releaseDecision(onDecision(input, call))),
  }),
  tool({
    name: "outlay_cancel",
    title: "Withdraw a queued payment",
    summary: "Withdraw a payment that is still waiting for review.",
    guidance: "Its amount stops counting against your limits.",
    effect: "changes",
    input: changeIn,
    run: async (input, call) => toDecisionResult(await cancelDecision(onDecision(input, call))),
  }),
  tool({
    name: "outlay_ledger",
    title: "Read your ledger",
    summary: "List your payment attempts, newest first, with today's total.",
    guidance: "Keep `limit` small, and pass `nextCursor` as `cursor` for the next page.",
    effect: "reads",
    input: ledgerOperation.query,
    run: (query, { agent }) => getAgentLedger(agent, agent.name, query),
  }),
];
