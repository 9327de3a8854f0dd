import type { ReactNode } from "react";
import { Shell } from "@/components/shell/shell";
import { ViewerProvider } from "@/lib/client/viewer";
import { requireUser } from "./require-user";

export default async function RoomLayout({ children }: { children: ReactNode }) {
  const viewer = await requireUser();
  return (
    <ViewerProvider viewer={viewer}>
      <Shell>{children}</Shell>
    </ViewerProvider>
  );
}
