"use client";

import { LinkTabs } from "@/components/ui/tabs";
import { useAllowed } from "@/lib/client/viewer";
import { SETTINGS_TABS } from "./settings-tabs";

export function SettingsNavigation() {
  return <LinkTabs label="Settings" tabs={useAllowed(SETTINGS_TABS)} />;
}
