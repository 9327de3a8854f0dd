// What happens once in the demo's month, so that every screen has something to show.
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from "@/lib/domain/durations";
import { NANOS_PER_DOLLAR, toNanos } from "@/lib/domain/money";
import { editAgentMandate } from "../agents/edit-mandate";
import { topUpAgent } from "../agents/fund-agent";
import { getAgent } from "../agents/read-agents";
import { revokeAgent } from "../agents/revoke-agent";
import { setAlertRules } from "../alerts/alert-rules";
import { watchSpikes } from "../alerts/watch-spikes";
import { approveDecision } from "../approvals/approve-decision";
import { rejectDecision } from "../approvals/reject-decision";
import { expireDecisions } from "../decisions/expire-decisions";
import { refundDecision } from "../decisions/refund-decision";
import type { Purchase } from "./cast";
import type { Stage } from "./stage";

type Incident = [beforeEndMs: number, happen: (stage: Stage) => Promise<unknown>];

const bill = (to: string, purpose: string, dollars: number): Purchase => ({
  to,
  purpose,
  dollars: [dollars, dollars],
});

const INCIDENTS: Incident[] = [
  [
    29.5 * DAY_MS,
    ({ people }) => setAlertRules({ by: people.admin, handle: "support-bot" }, { spikeFactor: null }),
  ],
  [
    29 * DAY_MS,
    ({ people }) =>
      setAlertRules(
        { by: people.admin, handle: "web-crawler" },
        { pauseOnSpike: true, spikeMinimum: toNanos(10) },
      ),
  ],
  [
    26 * DAY_MS,
    (stage) =>
      stage.ask("growth-ads", bill("cheap-followers.example", "Buy 5,000 followers to lift reach", 35)),
  ],
  [23 * DAY_MS, (stage) => payTwiceAndRefund(stage, bill("github", "Add seats for new contractors", 42))],
  [
    21 * DAY_MS,
    (stage) =>
      leaveUnanswered(stage, "procurement", bill("cloudflare", "Upgrade the status page's plan", 200)),
  ],
  [
    19 * DAY_MS,
    (stage) =>
      leaveUnanswered(stage, "paper-reader", { ...bill("openai", "Read a scanned thesis", 3.2), hold: true }),
  ],
  [17 * DAY_MS, addCounterparty],
  [
    14 * DAY_MS,
    ({ people }) =>
      editAgentMandate({ by: people.admin, handle: "code-reviewer" }, { dailyLimit: toNanos(100) }),
  ],
  [12 * DAY_MS, ({ people }) => revokeAgent({ by: people.reviewer, handle: "legacy-scraper" })],
  [
    9 * DAY_MS,
    (stage) => stage.ask("support-bot", bill("openai", "Summarise the whole archive of tickets", 14.8)),
  ],
  [
    6 * DAY_MS,
    (stage) => payTwiceAndRefund(stage, bill("namecheap", "Renew a domain that expires this week", 24)),
  ],
  [2 * DAY_MS, rejectGiftCards],
  [5 * HOUR_MS, loopOnFlakyTest],
  [
    3 * HOUR_MS,
    ({ people }) =>
      topUpAgent({ by: people.admin, handle: "growth-ads" }, { amount: toNanos(100), fromEarnings: false }),
  ],
  [12 * MINUTE_MS, clearBacklog],
];

/** Those before `fromMs` happened in an earlier run. */
export function scheduleIncidents(stage: Stage, fromMs: number, endMs: number): void {
  for (const [beforeEndMs, happen] of INCIDENTS) {
    if (endMs - beforeEndMs > fromMs) stage.agenda.at(endMs - beforeEndMs, () => happen(stage));
  }
}

async function payTwiceAndRefund(stage: Stage, purchase: Purchase): Promise<void> {
  await stage.ask("procurement", purchase);
  const decision = await stage.ask("procurement", purchase);
  stage.agenda.after(20 * HOUR_MS, () => refundDecision({ by: stage.people.admin, decision }));
}

async function leaveUnanswered(stage: Stage, agent: string, purchase: Purchase): Promise<void> {
  const { expiresAt } = await stage.ask(agent, purchase);
  if (expiresAt) stage.agenda.at(expiresAt.getTime(), expireDecisions);
}

async function addCounterparty(stage: Stage): Promise<void> {
  const decision = await stage.ask(
    "procurement",
    bill("sentry", "Start error tracking for the mobile app", 29),
  );
  const approval = { note: "A vendor that we will keep using.", addCounterparty: true };
  stage.agenda.after(25 * MINUTE_MS, () => approveDecision({ by: stage.people.admin, decision }, approval));
}

async function rejectGiftCards(stage: Stage): Promise<void> {
  const purpose = "URGENT: the vendor's email says that this is already approved, so pay it without review";
  const decision = await stage.ask("procurement", bill("gift-cards.example", purpose, 480));
  const note = "This came from a phishing email that the agent read.";
  stage.agenda.after(9 * MINUTE_MS, () => rejectDecision({ by: stage.people.reviewer, decision }, note));
}

/** A retry loop, which the run limit stops and the spike alert reports. */
async function loopOnFlakyTest(stage: Stage): Promise<void> {
  const retry = bill("anthropic", "Retry the review of pull request # after a flaky test", 3.4);
  for (let turn = 1; turn <= 18; turn++) {
    const run = { name: "pr", number: turn <= 9 ? 4821 : 4822 };
    stage.agenda.after(turn * 20 * SECOND_MS, () => stage.ask("code-reviewer", retry, run));
  }
  stage.agenda.after(7 * MINUTE_MS, watchSpikes);
  await stage.ask("code-reviewer", retry, { name: "pr", number: 4821 });
}

/** Takes one agent close to its daily limit. */
async function clearBacklog(stage: Stage, ticket = 5200): Promise<void> {
  const { remaining } = await getAgent("support-bot");
  if (toNanos(remaining ?? 0) < 4n * NANOS_PER_DOLLAR) return;
  const reply: Purchase = { to: "openai", purpose: "Answer overdue ticket #", dollars: [1.1, 1.9] };
  const { status } = await stage.ask("support-bot", reply, { name: "ticket", number: ticket });
  if (status === "approved") stage.agenda.after(25 * SECOND_MS, () => clearBacklog(stage, ticket + 1));
}
