import { resendDelivery } from "@/lib/contracts/webhooks";
import { resend } from "@/lib/features/webhooks/send-on-request";
import { route } from "@/lib/http/route";

export const POST = route(resendDelivery, ({ params, caller }) => resend(params.id, caller));
