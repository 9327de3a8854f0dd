"use client";

import { Dialog, type DialogProps } from "@/components/ui/dialog";
import { Fact, Facts } from "@/components/ui/facts";
import { Kbd } from "@/components/ui/kbd";
import { Switch } from "@/components/ui/toggle";
import { usePreferences } from "@/lib/client/use-preferences";

const SHORTCUTS = {
  Anywhere: { "Jump to a page, agent or decision": "Ctrl/⌘ K", "Show this list": "?" },
  "In the queue": {
    "Next request": "j",
    "Previous request": "k",
    Approve: "a",
    Reject: "r",
    "Write a note": "n",
    "Select for a bulk decision": "x",
    "Open the decision": "o",
  },
};

export function ShortcutsSwitch() {
  const { shortcuts, setShortcuts } = usePreferences();
  return (
    <Switch
      label="Single-key shortcuts"
      hint="Turn them off if you dictate, or press them by accident."
      checked={shortcuts}
      onCheckedChange={setShortcuts}
    />
  );
}

export function ShortcutsDialog(props: Pick<DialogProps, "open" | "onOpenChange">) {
  return (
    <Dialog title="Keyboard shortcuts" {...props}>
      {Object.entries(SHORTCUTS).map(([place, shortcuts]) => (
        <section key={place} className="flex flex-col gap-2.5 border-b pb-4">
          <h3 className="font-medium">{place}</h3>
          <Facts>
            {Object.entries(shortcuts).map(([action, keys]) => (
              <Fact key={action} label={action}>
                <Kbd>{keys}</Kbd>
              </Fact>
            ))}
          </Facts>
        </section>
      ))}
      <ShortcutsSwitch />
    </Dialog>
  );
}
