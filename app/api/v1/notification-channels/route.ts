import { createNotificationChannel, listNotificationChannels } from "@/lib/contracts/notifications";
import { createChannel } from "@/lib/features/notifications/change-channels";
import { readChannels } from "@/lib/features/notifications/read-channels";
import { route } from "@/lib/http/route";

export const GET = route(listNotificationChannels, ({ query }) => readChannels(query));
export const POST = route(createNotificationChannel, ({ body, caller }) => createChannel(body, caller));
