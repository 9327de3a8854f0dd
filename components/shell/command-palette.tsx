"use client";

import { Command } from "cmdk";
import { BookText, Bot, Search, Settings, type LucideIcon } from "lucide-react";
import { useRouter } from "next/navigation";
import { useState } from "react";
import type { DialogProps } from "@/components/ui/dialog";
import { agentHref, decisionHref, ledgerHref } from "@/lib/client/addresses";
import { useAgents } from "@/lib/client/use-agents";
import { useAllowed } from "@/lib/client/viewer";
import { NAVIGATION } from "./navigation";
import { SETTINGS_TABS } from "./settings-tabs";

const GROUP =
  "**:[[cmdk-group-heading]]:px-2 **:[[cmdk-group-heading]]:py-1.5 **:[[cmdk-group-heading]]:text-xs **:[[cmdk-group-heading]]:text-muted";

const DECISION_ID = /\bdec_[0-9a-f]{32}\b/;
const MOST_AGENTS_LISTED = 20;

interface Place {
  href: string;
  label: string;
  icon: LucideIcon;
}

function Places({ onDone }: { onDone: () => void }) {
  const router = useRouter();
  const [search, setSearch] = useState("");
  const typed = search.trim();
  const positionIn = ({ label }: Place) => label.toLowerCase().indexOf(typed.toLowerCase());
  const matching = (places: Place[]) =>
    places.filter((place) => positionIn(place) >= 0).sort((a, b) => positionIn(a) - positionIn(b));
  const agents = (useAgents().data ?? [])
    .toSorted((a, b) => a.handle.localeCompare(b.handle))
    .map(({ handle }) => ({
      href: agentHref(handle),
      label: handle,
      icon: Bot,
    }));
  const decisionId = DECISION_ID.exec(typed)?.[0];
  const inLedger = decisionId
    ? { href: decisionHref(decisionId), label: `Open ${decisionId}` }
    : { href: ledgerHref({ search: typed }), label: `Search the ledger for “${typed}”` };
  const groups: Record<string, Place[]> = {
    Pages: matching(useAllowed(NAVIGATION)),
    Agents: matching(agents).slice(0, MOST_AGENTS_LISTED),
    Settings: matching(useAllowed(SETTINGS_TABS).map((tab) => ({ ...tab, icon: Settings }))),
    Ledger: typed ? [{ ...inLedger, icon: BookText }] : [],
  };

  function go(href: string) {
    onDone();
    router.push(href);
  }

  return (
    <>
      <div className="flex items-center gap-2.5 border-b px-4">
        <Search aria-hidden className="size-4 text-muted" />
        <Command.Input
          value={search}
          onValueChange={setSearch}
          placeholder="Jump to a page, agent or decision"
          className="h-12 flex-1 text-base outline-none placeholder:text-muted max-md:text-lg"
        />
      </div>
      <Command.List className="max-h-[min(22rem,55dvh)] scroll-py-2 overflow-y-auto p-2">
        {Object.entries(groups)
          .filter(([, places]) => places.length > 0)
          .map(([heading, places]) => (
            <Command.Group key={heading} heading={heading} className={GROUP}>
              {places.map(({ href, label, icon: Icon }) => (
                <Command.Item
                  key={href}
                  value={`${heading} ${label}`}
                  onSelect={() => go(href)}
                  className="flex h-9 cursor-pointer items-center gap-2.5 rounded-md px-2 data-[selected=true]:bg-hover"
                >
                  <Icon aria-hidden className="size-4 shrink-0 text-muted" strokeWidth={1.75} />
                  <span className="truncate">{label}</span>
                </Command.Item>
              ))}
            </Command.Group>
          ))}
      </Command.List>
    </>
  );
}

export function CommandPalette({ open, onOpenChange }: Pick<DialogProps, "open" | "onOpenChange">) {
  return (
    <Command.Dialog
      label="Jump to"
      loop
      shouldFilter={false}
      vimBindings={false}
      open={open}
      onOpenChange={onOpenChange}
      overlayClassName="fixed inset-0 z-50 bg-scrim"
      contentClassName="overlay fixed inset-x-3 top-[12vh] mx-auto max-w-xl rounded-xl"
    >
      <Places onDone={() => onOpenChange(false)} />
    </Command.Dialog>
  );
}
