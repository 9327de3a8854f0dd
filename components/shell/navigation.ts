import {
  Bell,
  BookText,
  Bot,
  Braces,
  Compass,
  History,
  Inbox,
  LayoutDashboard,
  Settings,
  ShieldCheck,
  Store,
  type LucideIcon,
} from "lucide-react";
import type { Role } from "@/lib/domain/actor";

export interface Destination {
  href: string;
  label: string;
  /** The least role that is offered it. Everyone, by default. */
  role?: Role;
}

export interface NavigationItem extends Destination {
  icon: LucideIcon;
  /** `daily` items also make the phone's bottom bar, which has room for four. */
  group: "daily" | "services" | "oversight";
}

/** The sidebar, the phone's navigation and Ctrl/Cmd-K all read this list. */
export const NAVIGATION: readonly NavigationItem[] = [
  { href: "/", label: "Overview", icon: LayoutDashboard, group: "daily" },
  { href: "/queue", label: "Queue", icon: Inbox, group: "daily" },
  { href: "/agents", label: "Agents", icon: Bot, group: "daily" },
  { href: "/ledger", label: "Ledger", icon: BookText, group: "daily" },
  { href: "/directory", label: "Directory", icon: Compass, group: "services" },
  { href: "/merchants", label: "Merchants", icon: Store, group: "services" },
  { href: "/reference", label: "API reference", icon: Braces, group: "services" },
  { href: "/alerts", label: "Alerts", icon: Bell, group: "oversight" },
  { href: "/audit", label: "Audit log", icon: History, group: "oversight" },
  { href: "/evidence", label: "Evidence", icon: ShieldCheck, group: "oversight" },
  { href: "/settings", label: "Settings", icon: Settings, group: "oversight" },
];

export function isCurrent(href: string, path: string): boolean {
  const section = path.startsWith("/decisions/") ? "/ledger" : path;
  return section === href || section.startsWith(`${href}/`);
}
