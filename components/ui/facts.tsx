import type { ReactNode } from "react";
import { cn } from "./cn";

/** A list of `Fact`s: labels on the left, values on the right. */
export function Facts({ className, children }: { className?: string; children: ReactNode }) {
  return <dl className={cn("flex flex-col gap-2.5", className)}>{children}</dl>;
}

export function Fact({ label, children }: { label: string; children: ReactNode }) {
  return (
    <div className="flex items-baseline justify-between gap-6">
      <dt className="shrink-0 text-muted">{label}</dt>
      <dd className="min-w-0 text-right wrap-anywhere">{children}</dd>
    </div>
  );
}

/** A strip of headline figures: two across on a phone, all in one line on a wide screen. */
export function Stats({ children }: { children: ReactNode }) {
  return (
    <dl className="grid grid-cols-2 gap-px overflow-clip rounded-lg border bg-line max-lg:*:last:odd:col-span-2 lg:auto-cols-fr lg:grid-flow-col lg:grid-cols-none">
      {children}
    </dl>
  );
}

export function Stat({ label, note, children }: { label: string; note?: ReactNode; children: ReactNode }) {
  return (
    <div className="relative flex min-w-0 flex-col gap-1 bg-surface px-4 py-3.5">
      <dt className="text-muted">{label}</dt>
      <dd className="text-xl font-semibold tracking-tight wrap-anywhere tabular-nums md:text-2xl">
        {children}
      </dd>
      {note && <dd className="text-xs text-muted">{note}</dd>}
    </div>
  );
}
