"use client";

import { Eye, Snowflake, WifiOff, type LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import { TONES, type Tone } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { cn } from "@/components/ui/cn";
import { useHasRole } from "@/lib/client/viewer";
import { useControls } from "./use-controls";

function Banner({
  tone,
  icon: Icon,
  title,
  action,
  children,
}: {
  tone: Tone;
  icon: LucideIcon;
  title: string;
  action?: ReactNode;
  children: string;
}) {
  return (
    <div
      className={cn(
        "flex min-h-10 items-center gap-2.5 border-b border-current/15 px-4 py-1.5 md:px-8",
        TONES[tone],
      )}
    >
      <Icon aria-hidden className="size-4 shrink-0" />
      <p className="flex-1">
        <strong className="font-semibold">{title}</strong> <span className="max-sm:sr-only">{children}</span>
      </p>
      {action}
    </div>
  );
}

/** Says, on every page, that one of the installation's switches is on. */
export function ControlsBanner() {
  const { controls, change, busy } = useControls();
  const isAdmin = useHasRole("admin");
  const turnOff = (name: "frozen" | "reviewAll", label: string) =>
    isAdmin && (
      <Button size="sm" disabled={busy} onClick={() => change({ [name]: false })}>
        {label}
      </Button>
    );
  return (
    <div role="status" className="sticky top-0 z-20">
      {controls?.frozen && (
        <Banner
          tone="bad"
          icon={Snowflake}
          title="All spending is frozen."
          action={turnOff("frozen", "Lift the freeze")}
        >
          Every payment is rejected until an admin lifts the freeze.
        </Banner>
      )}
      {controls?.reviewAll && (
        <Banner
          tone="warn"
          icon={Eye}
          title="Every payment goes to review."
          action={turnOff("reviewAll", "Turn off")}
        >
          Nothing is paid until a person approves it.
        </Banner>
      )}
    </div>
  );
}

/** Floats, so that a flickering connection moves nothing on the page. */
export function OfflineNotice() {
  return (
    <p
      role="alert"
      className="overlay fixed inset-x-0 top-3 mx-auto flex w-fit max-w-[92vw] items-center gap-2 px-3 py-1.5 font-medium text-warn"
    >
      <WifiOff aria-hidden className="size-3.5 shrink-0" /> Reconnecting. This page may be out of date.
    </p>
  );
}
