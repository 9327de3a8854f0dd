import { Inbox, SearchX, TriangleAlert, type LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "./button";
import { cn } from "./cn";

export function Skeleton({ className }: { className?: string }) {
  return <span aria-hidden className={cn("block h-3.5 animate-pulse rounded-sm bg-hover", className)} />;
}

export function LoadingState({ rows = 4 }: { rows?: number }) {
  return (
    <div role="status" className="divide-y">
      {Array.from({ length: rows }, (_, row) => (
        <div key={row} className="flex h-11 items-center gap-6 px-4">
          <Skeleton className="w-1/6" />
          <Skeleton className={row % 2 ? "w-1/4" : "w-2/5"} />
          <Skeleton className="ml-auto w-14" />
        </div>
      ))}
      <span className="sr-only">Loading</span>
    </div>
  );
}

interface EmptyStateProps {
  icon?: LucideIcon;
  title: string;
  action?: ReactNode;
  /** For a small card. */
  compact?: boolean;
  children?: ReactNode;
}

export function EmptyState({ icon: Icon = Inbox, title, action, compact, children }: EmptyStateProps) {
  return (
    <div className={cn("flex flex-col items-center px-6 text-center", compact ? "py-8" : "py-16")}>
      <span className="mb-3 grid size-10 place-items-center rounded-lg border bg-sunken text-muted">
        <Icon aria-hidden className="size-4.5" strokeWidth={1.75} />
      </span>
      <p className="text-base font-medium">{title}</p>
      {children && <div className="mt-0.5 max-w-sm text-pretty wrap-anywhere text-muted">{children}</div>}
      {action && <div className="mt-4 flex gap-2">{action}</div>}
    </div>
  );
}

export function NoMatchState({ onClear }: { onClear: () => void }) {
  return (
    <EmptyState
      icon={SearchX}
      title="Nothing matches"
      action={<Button onClick={onClear}>Clear filters</Button>}
    >
      Try another search, or fewer filters.
    </EmptyState>
  );
}

export function ErrorState({ error, onRetry }: { error: Error; onRetry?: () => void }) {
  return (
    <div role="alert">
      <EmptyState
        icon={TriangleAlert}
        title="This could not be loaded"
        action={onRetry && <Button onClick={onRetry}>Try again</Button>}
      >
        {error.message}
      </EmptyState>
    </div>
  );
}
