import { deleteWebhook, getWebhook, updateWebhook } from "@/lib/contracts/webhooks";
import { editWebhook, removeWebhook } from "@/lib/features/webhooks/change-webhooks";
import { findWebhook, toWebhookView } from "@/lib/features/webhooks/read-webhooks";
import { route } from "@/lib/http/route";

export const GET = route(getWebhook, async ({ params }) => toWebhookView(await findWebhook(params.id)));
export const PATCH = route(updateWebhook, ({ params, body, caller }) => editWebhook(params.id, body, caller));
export const DELETE = route(deleteWebhook, ({ params, caller }) => removeWebhook(params.id, caller));
