"use client";

import {
  createContext,
  use,
  useEffect,
  useMemo,
  useState,
  useSyncExternalStore,
  type ReactNode,
} from "react";
import { browserTimeZone, savePreference, type Preferences, type Theme } from "./preferences";

interface LivePreferences extends Preferences {
  setTheme: (theme: Theme) => void;
  setShortcuts: (enabled: boolean) => void;
}

const PreferencesContext = createContext<LivePreferences | null>(null);
const neverChanges = () => () => undefined;
const CLOCK_TICK_MS = 5_000;

export function PreferencesProvider({ initial, children }: { initial: Preferences; children: ReactNode }) {
  const [theme, setTheme] = useState(initial.theme);
  const [shortcuts, setShortcuts] = useState(initial.shortcuts);
  const timeZone = useSyncExternalStore(neverChanges, browserTimeZone, () => initial.timeZone);
  useEffect(() => savePreference("timeZone", browserTimeZone()), []);

  const value = useMemo<LivePreferences>(
    () => ({
      renderedAtMs: initial.renderedAtMs,
      theme,
      timeZone,
      shortcuts,
      setTheme(next) {
        document.documentElement.dataset.theme = next;
        savePreference("theme", next);
        setTheme(next);
      },
      setShortcuts(next) {
        savePreference("shortcuts", next);
        setShortcuts(next);
      },
    }),
    [initial.renderedAtMs, theme, timeZone, shortcuts],
  );
  return <PreferencesContext value={value}>{children}</PreferencesContext>;
}

export function usePreferences(): LivePreferences {
  const preferences = use(PreferencesContext);
  if (!preferences) throw new Error("usePreferences needs a PreferencesProvider above it.");
  return preferences;
}

function subscribeToClock(onTick: () => void): () => void {
  const timer = setInterval(onTick, CLOCK_TICK_MS);
  return () => clearInterval(timer);
}

const readClock = () => Math.floor(Date.now() / CLOCK_TICK_MS) * CLOCK_TICK_MS;

/** The time, moving every few seconds. It starts from the server's, so hydration agrees. */
export function useNowMs(): number {
  const { renderedAtMs } = usePreferences();
  return useSyncExternalStore(subscribeToClock, readClock, () => renderedAtMs);
}

/** False until React has taken over the server's HTML. */
export function useHydrated(): boolean {
  return useSyncExternalStore(
    neverChanges,
    () => true,
    () => false,
  );
}

/** This installation's address as the browser sees it; empty on the server. */
export function useOrigin(): string {
  return useHydrated() ? location.origin : "";
}
