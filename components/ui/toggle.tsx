"use client";

import { Check, Minus } from "lucide-react";
import { Checkbox as RadixCheckbox, Switch as RadixSwitch } from "radix-ui";
import { useId, type ComponentProps, type ReactNode } from "react";
import { cn } from "./cn";
import { FieldError } from "./field";

interface Labelling {
  /** Without a label, give the control an `aria-label`. */
  label?: ReactNode;
  hint?: ReactNode;
  error?: string | null;
}

function Labelled({
  label,
  hint,
  error,
  control,
}: Labelling & { control: (ids: { id?: string; "aria-describedby"?: string }) => ReactNode }) {
  const id = useId();
  if (!label) return control({});
  return (
    <div className="flex items-start gap-2.5">
      <span className="flex h-5 items-center">{control({ id, "aria-describedby": `${id}-note` })}</span>
      <div className="min-w-0">
        <label htmlFor={id} className="font-medium">
          {label}
        </label>
        <div id={`${id}-note`} className="text-xs text-muted">
          {error ? <FieldError>{error}</FieldError> : hint}
        </div>
      </div>
    </div>
  );
}

export function Checkbox({
  label,
  hint,
  error,
  className,
  ...props
}: Labelling & ComponentProps<typeof RadixCheckbox.Root>) {
  return (
    <Labelled
      {...{ label, hint, error }}
      control={(ids) => (
        <RadixCheckbox.Root
          {...ids}
          className={cn(
            "relative grid size-4 shrink-0 place-items-center rounded-sm border border-control bg-surface text-surface after:absolute after:-inset-2 not-data-[state=unchecked]:border-accent not-data-[state=unchecked]:bg-accent disabled:opacity-50",
            className,
          )}
          {...props}
        >
          <RadixCheckbox.Indicator className="[&_svg]:size-3 [&_svg]:stroke-3">
            {props.checked === "indeterminate" ? <Minus aria-hidden /> : <Check aria-hidden />}
          </RadixCheckbox.Indicator>
        </RadixCheckbox.Root>
      )}
    />
  );
}

export function Switch({
  label,
  hint,
  error,
  className,
  ...props
}: Labelling & ComponentProps<typeof RadixSwitch.Root>) {
  return (
    <Labelled
      {...{ label, hint, error }}
      control={(ids) => (
        <RadixSwitch.Root
          {...ids}
          className={cn(
            "relative h-4.5 w-8 shrink-0 rounded-full bg-control p-0.5 transition-colors after:absolute after:-inset-1.5 disabled:opacity-50 data-[state=checked]:bg-accent",
            className,
          )}
          {...props}
        >
          <RadixSwitch.Thumb className="block size-3.5 rounded-full bg-surface transition-transform data-[state=checked]:translate-x-3.5" />
        </RadixSwitch.Root>
      )}
    />
  );
}
