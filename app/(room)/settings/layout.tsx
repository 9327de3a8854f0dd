import type { ReactNode } from "react";
import { SettingsNavigation } from "@/components/shell/settings-navigation";
import { PageHeader } from "@/components/ui/page-header";

export default function SettingsLayout({ children }: { children: ReactNode }) {
  return (
    <>
      <div className="flex flex-col gap-2">
        <PageHeader title="Settings" />
        <SettingsNavigation />
      </div>
      {children}
    </>
  );
}
