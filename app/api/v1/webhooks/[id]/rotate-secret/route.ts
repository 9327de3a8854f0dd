import { rotateWebhookSecret } from "@/lib/contracts/webhooks";
import { rotateSecret } from "@/lib/features/webhooks/change-webhooks";
import { route } from "@/lib/http/route";

export const POST = route(rotateWebhookSecret, ({ params, body, caller }) =>
  rotateSecret(params.id, body.graceSeconds, caller),
);
