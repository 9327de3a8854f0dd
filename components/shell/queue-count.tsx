import { cn } from "@/components/ui/cn";
import { QUEUE_HEAD } from "@/lib/client/shared-reads";
import { useOperation } from "@/lib/client/use-operation";
import { listQueue } from "@/lib/contracts/queue";

const MOST_SHOWN = 99;

export function QueueCount({ className }: { className?: string }) {
  const count = useOperation(listQueue, QUEUE_HEAD).data?.count ?? 0;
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
