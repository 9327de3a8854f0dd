import type { ComponentProps, ReactNode } from "react";
import { cn } from "./cn";

interface CardProps extends Omit<ComponentProps<"section">, "title"> {
  title?: string;
  description?: ReactNode;
  actions?: ReactNode;
}

/** A bordered panel with no padding of its own: put a `Table`, a state or a `CardBody` in it. */
export function Card({ title, description, actions, className, children, ...props }: CardProps) {
  return (
    <section
      aria-label={title}
      className={cn("min-w-0 overflow-clip rounded-lg border bg-surface", className)}
      {...props}
    >
      {title && (
        <div className="flex min-h-12 flex-wrap items-center justify-between gap-x-4 gap-y-2 border-b px-4 py-2">
          <div className="min-w-0 flex-1 basis-40 py-1">
            <h2 className="text-base font-semibold tracking-tight">{title}</h2>
            {description && <div className="text-muted">{description}</div>}
          </div>
          {actions && (
            <div className="flex max-w-full flex-wrap items-center gap-2 max-sm:py-0.5">{actions}</div>
          )}
        </div>
      )}
      {children}
    </section>
  );
}

export function CardBody({ className, ...props }: ComponentProps<"div">) {
  return <div className={cn("flex flex-col gap-4 p-4", className)} {...props} />;
}

export function CardFooter({ className, ...props }: ComponentProps<"div">) {
  return (
    <div
      className={cn(
        "flex flex-wrap items-center justify-end gap-2 border-t bg-sunken/60 px-4 py-3",
        className,
      )}
      {...props}
    />
  );
}
