"use client";

import { ChevronsUpDown, Keyboard, LogOut } from "lucide-react";
import { signOut } from "next-auth/react";
import { toast } from "sonner";
import { Menu, MenuChoice, MenuItem, MenuLabel, MenuSeparator } from "@/components/ui/menu";
import { usePreferences } from "@/lib/client/use-preferences";
import { useViewer } from "@/lib/client/viewer";
import { THEME_CHOICES } from "./theme-choices";

function leave() {
  signOut({ redirect: false }).then(
    // A full load, so that nothing of this user's stays in memory.
    () => location.assign("/login"),
    () => toast.error("Outlay could not be reached, so you are still signed in."),
  );
}

export function UserMenu({ onShowShortcuts }: { onShowShortcuts: () => void }) {
  const viewer = useViewer();
  const { theme, setTheme } = usePreferences();
  const name = viewer.name || viewer.email;
  return (
    <Menu
      align="start"
      trigger={
        <button
          type="button"
          className="flex items-center gap-2.5 rounded-md p-1.5 text-left hover:bg-hover lg:w-full"
        >
          <span
            aria-hidden
            className="grid size-7 shrink-0 place-items-center rounded-full bg-accent-soft text-xs font-semibold text-accent uppercase"
          >
            {Array.from(name)[0]}
          </span>
          <span className="min-w-0 flex-1 max-lg:sr-only">
            <span className="sr-only">Account: </span>
            <span className="block truncate leading-4 font-medium">{name}</span>
            <span className="block text-xs text-muted capitalize">{viewer.role}</span>
          </span>
          <ChevronsUpDown aria-hidden className="size-3.5 shrink-0 text-muted max-lg:hidden" />
        </button>
      }
    >
      <MenuLabel>{viewer.email}</MenuLabel>
      <MenuSeparator />
      {THEME_CHOICES.map(({ value, label, icon: Icon }) => (
        <MenuChoice key={value} checked={theme === value} onSelect={() => setTheme(value)}>
          <Icon aria-hidden /> {label} theme
        </MenuChoice>
      ))}
      <MenuSeparator />
      <MenuItem onSelect={onShowShortcuts} className="max-lg:hidden">
        <Keyboard aria-hidden /> Keyboard shortcuts
      </MenuItem>
      <MenuItem onSelect={leave}>
        <LogOut aria-hidden /> Sign out
      </MenuItem>
    </Menu>
  );
}
