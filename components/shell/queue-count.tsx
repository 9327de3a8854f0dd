import { createContext, use } from "react";
import { cn } from "@/components/ui/cn";

const MOST_SHOWN = 99;

export const QueueCountContext = createContext(0);

export function QueueCount({ className }: { className?: string }) {
  const count = use(QueueCountContext);
  if (count === 0) return null;
  return (
    <span
      className={cn(
        "grid h-4.5 min-w-4.5 place-items-center rounded-full bg-accent px-1.25 text-[0.6875rem] leading-none font-semibold text-surface tabular-nums",
        className,
      )}
    >
      {count > MOST_SHOWN ? `${MOST_SHOWN}+` : count}
      <span className="sr-only"> waiting</span>
    </span>
  );
}
