import { setTimeout as sleep } from "node:timers/promises";
import { OutlayError } from "@/lib/contracts/errors";
import { SYSTEM } from "@/lib/domain/actor";
import type { Decision } from "@/lib/domain/decision";
import { log } from "@/lib/platform/log";
import { changeDecision } from "../decisions/change-decision";
import { releaseDecision, settleAtEstimateIn, settleDecision, withContext } from "../decisions/close-hold";
import { recordDecision } from "../payments/record-decision";
import type { Endpoint, Report } from "./endpoints/endpoint";
import type { PriceList } from "./price-list";
import { type Charge, priceReport } from "./price-report";
import { saveStoredTokens } from "./stored-contexts";

/** Rides out a database restart. After that the hold times out at its estimate. */
const RETRY_DELAYS_MS = [1000, 5000, 15_000, 60_000];

/** The three ways in which a call's hold can end. None of them throws: the answer must still reach the agent. */
export class CallHold {
  constructor(
    private readonly decision: Decision,
    private readonly endpoint: Endpoint,
    private readonly prices: PriceList,
  ) {}

  get decisionId(): string {
    return this.decision.id;
  }

  async settle(report: Report): Promise<void> {
    const charge = priceReport(this.endpoint, this.prices, report);
    if (!charge) return this.keepEstimate("The vendor reported no usable token counts.");
    await Promise.all([
      this.close(() => settleDecision(this.action, charge.cost, charge.counts)),
      this.rememberSizes(report, charge),
    ]);
  }

  /** For a call that certainly cost nothing. */
  release(failure: string): Promise<void> {
    return this.close(() => releaseDecision(this.action, { failure }));
  }

  /** For a call that the vendor may have billed in full. */
  keepEstimate(failure: string): Promise<void> {
    return this.close(() =>
      changeDecision(this.action, "keep-estimate", (books, current) => {
        const explained = withContext(current, { failure });
        return current.state === "held"
          ? settleAtEstimateIn(books, explained)
          : recordDecision(books, explained);
      }),
    );
  }

  private get action() {
    return { by: SYSTEM, decision: this.decision };
  }

  /** Waits for the first attempt only. */
  private async close(step: () => Promise<Decision>, retries = 0): Promise<void> {
    try {
      await step();
    } catch (err) {
      // An earlier attempt may have committed and lost only its answer.
      if (err instanceof OutlayError && err.code === "already_closed") return;
      log.warn({ err, decisionId: this.decision.id }, "Could not close a gateway call's hold");
      const delayMs = RETRY_DELAYS_MS[retries];
      if (delayMs) void sleep(delayMs, null, { ref: false }).then(() => this.close(step, retries + 1));
    }
  }

  private async rememberSizes({ stored }: Report, { counts }: Charge): Promise<void> {
    if (!stored) return;
    const sizes = new Map(stored.itemIds.map((id) => [id, counts.outputTokens]));
    sizes.set(stored.responseId, counts.inputTokens + counts.outputTokens);
    await saveStoredTokens(this.decision.agent, sizes).catch((err: unknown) =>
      log.warn({ err }, "Could not record a response's size; calls that name it will hold more"),
    );
  }
}
