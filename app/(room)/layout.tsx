import type { ReactNode } from "react";
import { GET as controls } from "@/app/api/v1/controls/route";
import { GET as queue } from "@/app/api/v1/queue/route";
import { Shell } from "@/components/shell/shell";
import { QUEUE_HEAD } from "@/lib/client/shared-reads";
import { ViewerProvider } from "@/lib/client/viewer";
import { getControls } from "@/lib/contracts/installation";
import { listQueue } from "@/lib/contracts/queue";
import { one, Prefetch } from "./prefetch";
import { requireUser } from "./require-user";

export default async function RoomLayout({ children }: { children: ReactNode }) {
  const viewer = await requireUser();
  return (
    <ViewerProvider viewer={viewer}>
      <Prefetch reads={[one(getControls, controls, {}), one(listQueue, queue, QUEUE_HEAD)]}>
        <Shell>{children}</Shell>
      </Prefetch>
    </ViewerProvider>
  );
}
