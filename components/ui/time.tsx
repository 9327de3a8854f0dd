"use client";

import { formatRelative, formatTime, type TimeStyle } from "@/lib/client/format-time";
import { useNowMs, usePreferences } from "@/lib/client/use-preferences";
import { cn } from "./cn";

interface TimeProps {
  /** ISO 8601. */
  time: string;
  className?: string;
}

function Stamp({ time, className, text }: TimeProps & { text: string }) {
  const { timeZone } = usePreferences();
  return (
    // The server's and the browser's locale data can spell a date differently.
    <time
      suppressHydrationWarning
      dateTime={time}
      title={formatTime(time, "full", timeZone)}
      className={cn("whitespace-nowrap", className)}
    >
      {text}
    </time>
  );
}

/** "5 min ago" or "in 3 h", kept current, with the exact time on hover. */
export function RelativeTime(props: TimeProps) {
  return <Stamp {...props} text={formatRelative(Date.parse(props.time), useNowMs())} />;
}

/** A time in the browser's zone. */
export function DateTime({ format = "dayAndTime", time, className }: TimeProps & { format?: TimeStyle }) {
  const { timeZone } = usePreferences();
  return (
    <Stamp time={time} className={cn("tabular-nums", className)} text={formatTime(time, format, timeZone)} />
  );
}
