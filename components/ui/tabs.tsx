"use client";

import Link from "next/link";
import { usePathname } from "next/navigation";
import { Tabs as RadixTabs, ToggleGroup } from "radix-ui";
import { useState, type ReactNode } from "react";
import { cn } from "./cn";

const LIST = "flex gap-5 overflow-x-auto shadow-[inset_0_-1px_var(--line)] [scrollbar-width:none]";
const TAB =
  "flex h-10 shrink-0 items-center border-b-2 border-transparent font-medium whitespace-nowrap text-muted -outline-offset-2 hover:text-ink aria-selected:border-ink aria-selected:text-ink aria-[current=page]:border-ink aria-[current=page]:text-ink";

interface ChoiceProps<Value extends string> {
  label: string;
  value: Value;
  onValueChange: (value: Value) => void;
}

/** Tabs within one page. Only the chosen one is mounted, and any `keep` tab once opened, so a form keeps its text. */
export function Tabs<Value extends string>({
  label,
  value,
  onValueChange,
  tabs,
}: ChoiceProps<Value> & {
  tabs: readonly { value: Value; label: ReactNode; content: ReactNode; keep?: boolean }[];
}) {
  const [opened, setOpened] = useState([value]);
  if (!opened.includes(value)) setOpened([...opened, value]);
  return (
    <RadixTabs.Root value={value} onValueChange={(next) => onValueChange(next as Value)} className="min-w-0">
      <RadixTabs.List aria-label={label} className={LIST}>
        {tabs.map((tab) => (
          <RadixTabs.Trigger key={tab.value} value={tab.value} className={TAB}>
            {tab.label}
          </RadixTabs.Trigger>
        ))}
      </RadixTabs.List>
      {tabs.map((tab) => (
        <RadixTabs.Content
          key={tab.value}
          value={tab.value}
          forceMount={(tab.keep && opened.includes(tab.value)) || undefined}
          className="mt-5 rounded-md outline-offset-4 data-[state=inactive]:hidden"
        >
          {tab.content}
        </RadixTabs.Content>
      ))}
    </RadixTabs.Root>
  );
}

/** Tabs that are pages. The one whose address best matches the current page is marked. */
export function LinkTabs({
  label,
  tabs,
}: {
  label: string;
  tabs: readonly { href: string; label: string }[];
}) {
  const path = `${usePathname()}/`;
  const [current] = tabs
    .filter((tab) => path.startsWith(`${tab.href}/`))
    .sort((a, b) => b.href.length - a.href.length);
  return (
    <nav aria-label={label} className={LIST}>
      {tabs.map((tab) => (
        <Link
          key={tab.href}
          href={tab.href}
          ref={tab === current ? centreInList : undefined}
          aria-current={tab === current ? "page" : undefined}
          className={TAB}
        >
          {tab.label}
        </Link>
      ))}
    </nav>
  );
}

/** One choice among a few short ones, such as a range or a filter. */
export function Segmented<Value extends string>({
  label,
  value,
  onValueChange,
  options,
  className,
}: ChoiceProps<Value> & { options: readonly { value: Value; label: ReactNode }[]; className?: string }) {
  return (
    <ToggleGroup.Root
      type="single"
      aria-label={label}
      value={value}
      onValueChange={(next) => next && onValueChange(next as Value)}
      className={cn(
        "inline-flex h-8 w-fit max-w-full shrink-0 rounded-md bg-sunken p-0.5 max-md:h-10",
        className,
      )}
    >
      {options.map((option) => (
        <ToggleGroup.Item
          key={option.value}
          value={option.value}
          className="flex-auto rounded-[5px] border border-transparent px-2.5 font-medium whitespace-nowrap text-muted hover:text-ink data-[state=on]:border-line-strong data-[state=on]:bg-raised data-[state=on]:text-ink data-[state=on]:shadow-control"
        >
          {option.label}
        </ToggleGroup.Item>
      ))}
    </ToggleGroup.Root>
  );
}

/** On a phone the list scrolls sideways, and the current tab could be out of sight. */
function centreInList(tab: HTMLElement | null): void {
  const list = tab?.parentElement;
  if (!tab || !list) return;
  const [own, all] = [tab.getBoundingClientRect(), list.getBoundingClientRect()];
  list.scrollLeft += own.left - all.left - (all.width - own.width) / 2;
}
