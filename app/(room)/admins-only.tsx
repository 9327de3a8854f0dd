import { Lock } from "lucide-react";
import type { ReactNode } from "react";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/states";
import { requireUser } from "./require-user";

/** Tells other roles why a page is empty. The API refuses them whatever is shown. */
export async function AdminsOnly({ children }: { children: ReactNode }) {
  if ((await requireUser()).role === "admin") return children;
  return (
    <Card>
      <EmptyState icon={Lock} title="This page is for admins">
        Ask an admin to make the change, or to change your role.
      </EmptyState>
    </Card>
  );
}
