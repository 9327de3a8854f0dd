import { testWebhook } from "@/lib/contracts/webhooks";
import { sendTest } from "@/lib/features/webhooks/send-on-request";
import { route } from "@/lib/http/route";

export const POST = route(testWebhook, ({ params, caller }) => sendTest(params.id, caller));
