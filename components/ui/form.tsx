"use client";

import { useEffect, useRef, type ComponentProps } from "react";
import { cn } from "./cn";

interface FormProps extends Omit<ComponentProps<"form">, "onSubmit"> {
  onSubmit: () => void;
  /** When this changes, the first field in error takes the focus, since it may be off screen. */
  error?: Error | null;
}

export function Form({ onSubmit, error, className, ...props }: FormProps) {
  const form = useRef<HTMLFormElement>(null);
  useEffect(() => {
    if (error) form.current?.querySelector<HTMLElement>('[aria-invalid="true"]')?.focus();
  }, [error]);

  return (
    <form
      ref={form}
      noValidate
      method="post"
      className={cn("flex flex-col gap-4", className)}
      onSubmit={(event) => {
        event.preventDefault();
        // React bubbles through portals, so a dialog's form would also submit the form behind it.
        event.stopPropagation();
        onSubmit();
      }}
      {...props}
    />
  );
}
