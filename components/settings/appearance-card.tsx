"use client";

import { ShortcutsSwitch } from "@/components/shell/shortcuts-dialog";
import { THEME_CHOICES } from "@/components/shell/theme-choices";
import { Card, CardBody } from "@/components/ui/card";
import { Segmented } from "@/components/ui/tabs";
import { usePreferences } from "@/lib/client/use-preferences";

export function AppearanceCard() {
  const { theme, setTheme, timeZone } = usePreferences();
  return (
    <Card title="This browser" description={`Times are shown in its time zone, ${timeZone}.`}>
      <CardBody>
        <div className="flex flex-col gap-1.5">
          <p className="font-medium">Theme</p>
          <Segmented label="Theme" value={theme} onValueChange={setTheme} options={THEME_CHOICES} />
        </div>
        <ShortcutsSwitch />
      </CardBody>
    </Card>
  );
}
