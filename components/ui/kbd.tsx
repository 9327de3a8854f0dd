import { cn } from "./cn";

export function Kbd({ className, children }: { className?: string; children: string }) {
  return (
    <kbd
      className={cn(
        "inline-grid h-4.5 min-w-4.5 place-items-center rounded-sm border border-line-strong bg-surface px-1 font-sans text-[0.6875rem] leading-none font-medium text-muted",
        className,
      )}
    >
      {children}
    </kbd>
  );
}
