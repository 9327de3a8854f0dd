"use client";

import Link from "next/link";
import { usePathname } from "next/navigation";
import { useAllowed } from "@/lib/client/viewer";
import { isCurrent, NAVIGATION } from "./navigation";
import { QueueCount } from "./queue-count";

export function NavigationLinks({ onNavigate }: { onNavigate?: () => void }) {
  const path = usePathname();
  const items = useAllowed(NAVIGATION);
  const groups = (["daily", "services", "oversight"] as const).map((group) =>
    items.filter((item) => item.group === group),
  );
  return (
    <nav aria-label="Main" className="flex flex-col gap-4">
      {groups.map((group, index) => (
        <ul key={index} className="flex flex-col gap-px empty:hidden">
          {group.map(({ href, label, icon: Icon }) => (
            <li key={href}>
              <Link
                href={href}
                onClick={onNavigate}
                aria-current={isCurrent(href, path) ? "page" : undefined}
                className="flex h-8 items-center gap-2.5 rounded-md px-2 font-medium text-muted hover:bg-hover/60 hover:text-ink aria-[current=page]:bg-hover aria-[current=page]:text-ink max-lg:h-10"
              >
                <Icon aria-hidden className="size-4" strokeWidth={1.75} />
                {label}
                {href === "/queue" && <QueueCount className="ml-auto" />}
              </Link>
            </li>
          ))}
        </ul>
      ))}
    </nav>
  );
}
