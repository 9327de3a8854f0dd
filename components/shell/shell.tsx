"use client";

import { Search } from "lucide-react";
import Link from "next/link";
import { useEffect, useState, type ReactNode } from "react";
import { ControlsBanner, OfflineNotice } from "@/components/controls/controls-banner";
import { Kbd } from "@/components/ui/kbd";
import { Logo } from "@/components/ui/logo";
import { useHotkeys } from "@/lib/client/use-hotkeys";
import { useLiveUpdates } from "@/lib/client/use-live-updates";
import { useHydrated } from "@/lib/client/use-preferences";
import { CommandPalette } from "./command-palette";
import { NavigationLinks } from "./navigation-links";
import { PhoneNavigation } from "./phone-navigation";
import { ShortcutsDialog } from "./shortcuts-dialog";
import { UserMenu } from "./user-menu";

/** The frame around every page of the control room. A page's top-level children stack with even gaps. */
export function Shell({ children }: { children: ReactNode }) {
  const [paletteOpen, setPaletteOpen] = useState(false);
  const [shortcutsOpen, setShortcutsOpen] = useState(false);
  const hydrated = useHydrated();
  const live = useLiveUpdates();
  useHotkeys({ "?": () => setShortcutsOpen(true) });
  useEffect(() => {
    function togglePalette(event: KeyboardEvent) {
      if (!(event.metaKey || event.ctrlKey) || event.key.toLowerCase() !== "k") return;
      event.preventDefault();
      setPaletteOpen((open) => !open);
    }
    window.addEventListener("keydown", togglePalette);
    return () => window.removeEventListener("keydown", togglePalette);
  }, []);

  return (
    <div data-ready={hydrated} className="flex min-h-dvh max-lg:flex-col">
      <header className="flex shrink-0 max-lg:h-13 max-lg:items-center max-lg:gap-1 max-lg:border-b max-lg:bg-surface max-lg:px-2.5 lg:sticky lg:top-0 lg:h-dvh lg:w-56 lg:flex-col lg:gap-4 lg:p-3">
        <a
          href="#main"
          className="overlay fixed top-2 left-2 px-3 py-2 not-focus:-translate-y-20 not-focus:shadow-none"
        >
          Skip to content
        </a>
        <Link href="/" className="mr-auto flex h-9 items-center rounded-md px-1.5">
          <Logo />
        </Link>
        <button
          type="button"
          onClick={() => setPaletteOpen(true)}
          className="flex shrink-0 items-center gap-2.5 rounded-md text-muted hover:text-ink max-lg:size-10 max-lg:justify-center lg:h-8 lg:border lg:bg-surface lg:pr-1.5 lg:pl-2 lg:shadow-control"
        >
          <Search aria-hidden className="size-4" strokeWidth={1.75} />
          <span className="max-lg:sr-only">Jump to…</span>
          <Kbd className="ml-auto max-lg:hidden">
            {hydrated && navigator.userAgent.includes("Mac") ? "⌘ K" : "Ctrl K"}
          </Kbd>
        </button>
        <div className="-m-1 flex-1 overflow-y-auto p-1 max-lg:hidden">
          <NavigationLinks />
        </div>
        <UserMenu onShowShortcuts={() => setShortcutsOpen(true)} />
      </header>
      <main id="main" className="min-w-0 flex-1 bg-surface lg:border-l">
        <ControlsBanner />
        {!live && <OfflineNotice />}
        <div className="mx-auto flex max-w-320 flex-col gap-5 px-4 pt-5 pb-24 md:px-8 md:pt-7">
          {children}
        </div>
      </main>
      <PhoneNavigation />
      <CommandPalette open={paletteOpen} onOpenChange={setPaletteOpen} />
      <ShortcutsDialog open={shortcutsOpen} onOpenChange={setShortcutsOpen} />
    </div>
  );
}
