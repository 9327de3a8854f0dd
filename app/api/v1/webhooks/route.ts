import { createWebhook, listWebhooks } from "@/lib/contracts/webhooks";
import { addWebhook } from "@/lib/features/webhooks/change-webhooks";
import { findWebhooks } from "@/lib/features/webhooks/read-webhooks";
import { route } from "@/lib/http/route";

export const GET = route(listWebhooks, ({ query }) => findWebhooks(query));
export const POST = route(createWebhook, ({ body, caller }) => addWebhook(body, caller));
