import type { ReactNode } from "react";
import { cn } from "./cn";

export const TONES = {
  neutral: "bg-sunken text-muted",
  accent: "bg-accent-soft text-accent",
  good: "bg-good-soft text-good",
  warn: "bg-warn-soft text-warn",
  bad: "bg-bad-soft text-bad",
};
export type Tone = keyof typeof TONES;

export function Badge({
  tone = "neutral",
  className,
  children,
}: {
  tone?: Tone;
  className?: string;
  children: ReactNode;
}) {
  return (
    <span
      className={cn(
        "inline-flex h-5 shrink-0 items-center gap-1.5 rounded-sm px-1.5 text-xs font-medium whitespace-nowrap [&_svg]:size-3",
        TONES[tone],
        className,
      )}
    >
      {children}
    </span>
  );
}

const STATUS_TONES: Record<string, Tone> = {
  active: "good",
  approved: "good",
  delivered: "good",
  queued: "warn",
  paused: "warn",
  pending: "warn",
  held: "accent",
  rejected: "bad",
  revoked: "bad",
  failed: "bad",
};

/** A status as a word and a colour. Statuses that it does not know are grey unless `tone` says otherwise. */
export function StatusBadge({ status, tone }: { status: string; tone?: Tone }) {
  return (
    <Badge tone={tone ?? STATUS_TONES[status]}>
      <span aria-hidden className="size-1.5 rounded-full bg-current" />
      {status.charAt(0).toUpperCase() + status.slice(1).replaceAll("_", " ")}
    </Badge>
  );
}
