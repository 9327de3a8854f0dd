import BigNumber from "bignumber.js";
import type { Decision } from "@/lib/domain/decision";
import { HOUR_MS, MINUTE_MS, SECOND_MS } from "@/lib/domain/durations";
import { formatAmount, type Nanos, toNanos } from "@/lib/domain/money";
import { approveDecision } from "../approvals/approve-decision";
import { rejectDecision } from "../approvals/reject-decision";
import { claimDecision } from "../decisions/claim-decision";
import { releaseDecision, settleDecision } from "../decisions/close-hold";
import { pay } from "../payments/pay";
import { Agenda } from "./agenda";
import { asAgent, type People } from "./assemble-cast";
import type { Purchase } from "./cast";
import { between, happens, oneOf } from "./chance";

const APPROVAL_NOTES = [null, null, "Within this quarter's plan.", "Agreed with the team."] as const;
const REJECTION_NOTES = ["We already pay for this elsewhere.", "Ask again with a smaller amount."] as const;

export interface Run {
  name: string | undefined;
  number: number;
}

/** Where the demo's agents and people act, through the same functions that the API calls. */
export class Stage {
  readonly agenda = new Agenda();

  constructor(
    readonly people: People,
    /** Routine requests are answered by this time. Later ones are left to the visitor. */
    private readonly reviewsEndAtMs: number,
  ) {}

  /** Pays, and arranges what follows: the review of a queued request, or the report on a hold. */
  async buy(agent: string, purchase: Purchase, run?: Run): Promise<Decision> {
    const decision = await this.ask(agent, purchase, run);
    if (decision.status === "queued") {
      const askedAtMs = decision.createdAt.getTime();
      const answeredAtMs = Math.min(askedAtMs + between([2 * MINUTE_MS, 3 * HOUR_MS]), this.reviewsEndAtMs);
      if (askedAtMs <= answeredAtMs) this.agenda.at(answeredAtMs, () => this.review(decision, happens(0.85)));
    } else if (decision.state === "held") {
      this.agenda.after(between([3 * SECOND_MS, 40 * SECOND_MS]), () => this.report(decision));
    }
    return decision;
  }

  /** Pays, and leaves it at that. */
  async ask(agent: string, { to, purpose, dollars, hold }: Purchase, run?: Run): Promise<Decision> {
    return pay(await asAgent(agent), {
      amount: priced(between(dollars)),
      to,
      purpose: purpose.replace("#", `${run?.number}`),
      runId: run?.name && `${run.name}-${run.number}`,
      hold,
    });
  }

  async review(decision: Decision, approves: boolean): Promise<void> {
    const action = { by: this.people.reviewer, decision };
    if (!approves) return void (await rejectDecision(action, oneOf(REJECTION_NOTES)));
    await approveDecision(action, { note: oneOf(APPROVAL_NOTES) });
    const claim = { amount: decision.amount, to: decision.counterparty };
    await claimDecision({ by: await asAgent(decision.agent), decision }, claim);
  }

  private async report(decision: Decision): Promise<void> {
    const action = { by: await asAgent(decision.agent), decision };
    const cost = priced(Number(formatAmount(decision.amount)) * between([0.45, 0.95]));
    await (happens(0.04) ? releaseDecision(action) : settleDecision(action, cost));
  }
}

/** Whole cents, but tenths of a cent for a price below ten cents. */
function priced(dollars: number): Nanos {
  const exact = new BigNumber(dollars);
  return toNanos(dollars < 0.1 ? exact.decimalPlaces(3, BigNumber.ROUND_UP) : exact.decimalPlaces(2));
}
