"use client";

import { Menu } from "lucide-react";
import Link from "next/link";
import { usePathname } from "next/navigation";
import { useState } from "react";
import { Dialog } from "@/components/ui/dialog";
import { isCurrent, NAVIGATION } from "./navigation";
import { NavigationLinks } from "./navigation-links";
import { QueueCount } from "./queue-count";

const ITEM =
  "relative flex flex-1 flex-col items-center justify-center gap-0.5 text-[0.6875rem] font-medium text-muted -outline-offset-2 aria-[current=page]:text-accent";

export function PhoneNavigation() {
  const path = usePathname();
  const [open, setOpen] = useState(false);
  return (
    <nav
      aria-label="Shortcuts"
      className="fixed inset-x-0 bottom-0 z-30 flex h-14 border-t bg-surface lg:hidden"
    >
      {NAVIGATION.filter((item) => item.group === "daily").map(({ href, label, icon: Icon }) => (
        <Link
          key={href}
          href={href}
          aria-current={isCurrent(href, path) ? "page" : undefined}
          className={ITEM}
        >
          <Icon aria-hidden className="size-5" strokeWidth={1.75} />
          {label}
          {href === "/queue" && <QueueCount className="absolute top-1 left-1/2 ml-1" />}
        </Link>
      ))}
      <button type="button" className={ITEM} onClick={() => setOpen(true)}>
        <Menu aria-hidden className="size-5" strokeWidth={1.75} />
        More
      </button>
      <Dialog open={open} onOpenChange={setOpen} title="Go to">
        <NavigationLinks onNavigate={() => setOpen(false)} />
      </Dialog>
    </nav>
  );
}
