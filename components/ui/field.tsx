"use client";

import { ChevronDown, CircleAlert, Search } from "lucide-react";
import { createContext, use, useId, type ComponentProps, type ReactNode } from "react";
import { cn } from "./cn";

type ControlProps = Pick<ComponentProps<"input">, "id" | "aria-invalid" | "aria-describedby">;
const FieldContext = createContext<ControlProps>({});

interface FieldProps {
  label: ReactNode;
  hint?: ReactNode;
  error?: string | null;
  optional?: boolean;
  className?: string;
  children: ReactNode;
}

/** Labels the one control inside it, and shows a hint or the error beside it. */
export function Field({ label, hint, error, optional, className, children }: FieldProps) {
  const id = useId();
  const noteId = error || hint ? `${id}-note` : undefined;
  return (
    <div className={cn("flex min-w-0 flex-col gap-1.5", className)}>
      <div className="flex items-baseline justify-between gap-2">
        <label htmlFor={id} className="font-medium">
          {label}
        </label>
        {optional && <span className="text-xs text-muted">Optional</span>}
      </div>
      <FieldContext value={{ id, "aria-invalid": error ? true : undefined, "aria-describedby": noteId }}>
        {children}
      </FieldContext>
      {error ? (
        <FieldError id={noteId}>{error}</FieldError>
      ) : (
        hint && (
          <div id={noteId} className="text-xs text-muted">
            {hint}
          </div>
        )
      )}
    </div>
  );
}

export function FieldError({ id, children }: { id?: string; children: ReactNode }) {
  return (
    <p id={id} role="alert" className="flex gap-1 text-xs text-bad">
      <CircleAlert aria-hidden className="mt-0.5 size-3 shrink-0" />
      <span className="min-w-0 wrap-anywhere">{children}</span>
    </p>
  );
}

// 16px on phones, or iOS zooms the page when a field takes the focus.
const CONTROL =
  "w-full min-w-0 rounded-md border border-control bg-surface px-2.5 text-sm text-ink placeholder:text-muted focus-visible:-outline-offset-1 disabled:border-line-strong disabled:bg-sunken disabled:text-muted aria-invalid:border-bad aria-invalid:outline-bad max-md:text-lg";
const ONE_LINE = "h-8 max-md:h-10";

export function Input({ className, ...props }: ComponentProps<"input">) {
  return <input {...use(FieldContext)} className={cn(CONTROL, ONE_LINE, className)} {...props} />;
}

export function Textarea({ className, ...props }: ComponentProps<"textarea">) {
  return <textarea rows={3} {...use(FieldContext)} className={cn(CONTROL, "py-1.5", className)} {...props} />;
}

/** The browser's own select, which phones and screen readers handle best. */
export function Select({ className, ...props }: ComponentProps<"select">) {
  return (
    <div className={cn("relative min-w-0", className)}>
      <select
        {...use(FieldContext)}
        className={cn(CONTROL, ONE_LINE, "appearance-none truncate pr-7")}
        {...props}
      />
      <ChevronDown
        aria-hidden
        className="pointer-events-none absolute top-1/2 right-2 size-3.5 -translate-y-1/2 text-muted"
      />
    </div>
  );
}

export function SearchInput({ className, ...props }: ComponentProps<"input"> & { "aria-label": string }) {
  return (
    <div className={cn("relative min-w-0", className)}>
      <Search
        aria-hidden
        className="pointer-events-none absolute top-1/2 left-2.5 size-3.5 -translate-y-1/2 text-muted"
      />
      <Input type="search" autoComplete="off" className="pl-8 text-ellipsis" {...props} />
    </div>
  );
}
