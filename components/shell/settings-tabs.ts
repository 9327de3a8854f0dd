import type { Destination } from "./navigation";

/** The tabs of /settings, which Ctrl/Cmd-K also lists. */
export const SETTINGS_TABS: readonly Destination[] = [
  // One line for each page under app/(room)/settings.
  { href: "/settings", label: "General" },
  { href: "/settings/users", label: "Users", role: "admin" },
  { href: "/settings/admin-keys", label: "Admin keys", role: "admin" },
  { href: "/settings/notifications", label: "Notifications", role: "admin" },
  { href: "/settings/webhooks", label: "Webhooks", role: "admin" },
  { href: "/settings/providers", label: "Providers" },
  { href: "/settings/directory", label: "Directory", role: "admin" },
  { href: "/settings/x402", label: "x402", role: "admin" },
];
