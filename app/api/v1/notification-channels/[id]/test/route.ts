import { testNotificationChannel } from "@/lib/contracts/notifications";
import { sendTest } from "@/lib/features/notifications/send-message";
import { route } from "@/lib/http/route";

export const POST = route(testNotificationChannel, ({ params, caller, request }) =>
  sendTest(params.id, caller, request.signal),
);
