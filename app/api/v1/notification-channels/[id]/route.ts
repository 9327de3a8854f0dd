import { deleteNotificationChannel, editNotificationChannel } from "@/lib/contracts/notifications";
import { deleteChannel, editChannel } from "@/lib/features/notifications/change-channels";
import { route } from "@/lib/http/route";

export const PATCH = route(editNotificationChannel, ({ params, body, caller }) =>
  editChannel(params.id, body, caller),
);
export const DELETE = route(deleteNotificationChannel, ({ params, caller }) =>
  deleteChannel(params.id, caller),
);
