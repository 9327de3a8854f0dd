import type { TaskList } from "graphile-worker";
import type { StartupStep, Sweep } from "@/lib/platform/background";
import { sendDigests } from "./notifications/send-digests";
import { notificationSubscriber } from "./notifications/subscriber";
import { offerSetUp } from "./people/set-up";
import { forgetExpiredSignIns } from "./sign-in/sessions";
import { DISPATCH_TASK, type Subscriber } from "@/lib/records/outbox";
import { forgetExpiredAgentSessions } from "./agent-sessions/agent-sessions";
import { watchSpikes } from "./alerts/watch-spikes";
import { forgetUnpaidRequests } from "./charges/payment-requests";
import { expireDecisions } from "./decisions/expire-decisions";
import { dispatchEvents } from "./events/dispatch-events";
import { forgetStoredContexts } from "./gateway/stored-contexts";
import { sealBacklog } from "./evidence/seal-records";
import { stopSender, wakeSender } from "./webhooks/send-deliveries";
import { webhookSubscriber } from "./webhooks/subscriber";
import { watchChain } from "./x402/watch-chain";

/** Each gets every event in the outbox. */
const subscribers: Subscriber[] = [webhookSubscriber, notificationSubscriber];

/** Queued work, by the name given to `graphile_worker.add_job`. */
export const tasks: TaskList = {
  [DISPATCH_TASK]: () => dispatchEvents(subscribers),
};

export const sweeps: Sweep[] = [
  { name: "expire-decisions", everyMs: 500, run: expireDecisions },
  forgetExpiredSignIns,
  forgetStoredContexts,
  forgetUnpaidRequests,
  watchChain,
  sendDigests,
  forgetExpiredAgentSessions,
  // A killed worker's job stays locked for hours, so the outbox is also looked at directly.
  { name: "dispatch-events", everyMs: 5000, run: () => dispatchEvents(subscribers) },
  { name: "send-deliveries", everyMs: 1000, run: wakeSender, stop: stopSender },
  { name: "seal-records", everyMs: 1000, run: sealBacklog },
  // It folds the spend backlog first, which keeps the rollups current while nobody reads them.
  { name: "watch-spikes", everyMs: 5000, run: watchSpikes },
];

/** Run in order, after the migrations. A step that throws stops the start. */
export const startupSteps: StartupStep[] = [offerSetUp];
