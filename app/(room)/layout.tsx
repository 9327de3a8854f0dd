import type { ReactNode } from "react";
import { Shell } from "@/components/shell/shell";
import { ViewerProvider } from "@/lib/client/viewer";

export default function RoomLayout({ children }: { children: ReactNode }) {
  const viewer = { id: "", email: "admin@example.com", name: null, role: "admin" } as const;
  return (
    <ViewerProvider viewer={viewer}>
      <Shell>{children}</Shell>
    </ViewerProvider>
  );
}
