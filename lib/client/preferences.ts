const THEMES = ["system", "light", "dark"] as const;
export type Theme = (typeof THEMES)[number];

export interface Preferences {
  theme: Theme;
  timeZone: string;
  /** Single-key shortcuts can be turned off, since speech input sets them off by accident. */
  shortcuts: boolean;
  renderedAtMs: number;
}

const COOKIES = { theme: "outlay.theme", timeZone: "outlay.time-zone", shortcuts: "outlay.shortcuts" };
const COOKIE_LIFE_SECONDS = 365 * 24 * 60 * 60;

function knownTimeZone(timeZone: string | undefined): string {
  try {
    return new Intl.DateTimeFormat("en", { timeZone: timeZone ?? "UTC" }).resolvedOptions().timeZone;
  } catch {
    return "UTC";
  }
}

export function parsePreferences(
  cookie: (name: string) => string | undefined,
  renderedAtMs: number,
): Preferences {
  return {
    theme: THEMES.find((theme) => theme === cookie(COOKIES.theme)) ?? "system",
    timeZone: knownTimeZone(cookie(COOKIES.timeZone)),
    shortcuts: cookie(COOKIES.shortcuts) !== "false",
    renderedAtMs,
  };
}

export function browserTimeZone(): string {
  return knownTimeZone(Intl.DateTimeFormat().resolvedOptions().timeZone);
}

export function savePreference(name: keyof typeof COOKIES, value: string | boolean): void {
  document.cookie = `${COOKIES[name]}=${encodeURIComponent(value)}; path=/; max-age=${COOKIE_LIFE_SECONDS}; samesite=lax`;
}
