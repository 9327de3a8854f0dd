import { GET as queue } from "@/app/api/v1/queue/route";
import { QueueScreen } from "@/components/queue/queue-screen";
import { listQueue } from "@/lib/contracts/queue";
import { pages, Prefetch } from "../prefetch";

export const metadata = { title: "Queue" };

export default function QueuePage() {
  return (
    <Prefetch reads={[pages(listQueue, queue, {})]}>
      <QueueScreen />
    </Prefetch>
  );
}
