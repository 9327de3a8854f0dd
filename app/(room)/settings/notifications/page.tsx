import { GET } from "@/app/api/v1/notification-channels/route";
import { ChannelsCard } from "@/components/notifications/channels-card";
import { listNotificationChannels } from "@/lib/contracts/notifications";
import { AdminsOnly } from "../../admins-only";
import { pages, Prefetch } from "../../prefetch";

export const metadata = { title: "Notifications" };

export default function NotificationsPage() {
  return (
    <AdminsOnly>
      <Prefetch reads={[pages(listNotificationChannels, GET, {})]}>
        <ChannelsCard />
      </Prefetch>
    </AdminsOnly>
  );
}
