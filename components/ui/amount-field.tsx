"use client";

import { useState, type ComponentProps, type ReactNode } from "react";
import { asSentence } from "@/lib/client/form-errors";
import { formatDollars } from "@/lib/domain/money";
import { parseAmount } from "@/lib/domain/parse-amount";
import { Field, Input } from "./field";

interface AmountFieldProps extends Omit<ComponentProps<"input">, "value" | "onChange"> {
  label: string;
  /** The text as typed. Send it as it is: the server reads it with the same parser. */
  value: string;
  onChange: (text: string) => void;
  /** Shown while the field is empty. */
  hint?: ReactNode;
  /** What a typed zero means, such as "nothing may be spent". */
  zeroMeans?: string;
  error?: string | null;
  optional?: boolean;
}

/** Takes an amount however it is written, and shows how it was read. */
export function AmountField({
  label,
  value,
  onChange,
  hint,
  zeroMeans,
  error,
  optional,
  className,
  ...input
}: AmountFieldProps) {
  // Half-typed amounts such as "1,250" are not mistakes yet.
  const [typing, setTyping] = useState(false);
  const parsed = value.trim() === "" ? null : parseAmount(value);
  const problem = parsed && !parsed.ok && !typing ? asSentence(parsed.problem) : undefined;
  const meaning = parsed?.ok && parsed.nanos === 0n && zeroMeans ? `: ${zeroMeans}` : "";
  const reading = parsed?.ok ? `Read as ${formatDollars(parsed.nanos)}${meaning}` : undefined;

  return (
    // The line below is always there, so that typing moves nothing.
    <Field
      label={label}
      optional={optional}
      error={problem ?? error}
      hint={reading ?? hint ?? "\u00a0"}
      className={className}
    >
      <div className="relative">
        <span
          aria-hidden
          className="pointer-events-none absolute top-1/2 left-2.5 -translate-y-1/2 text-muted max-md:text-lg"
        >
          {!value.includes("$") && "$"}
        </span>
        <Input
          inputMode="decimal"
          autoComplete="off"
          className="pl-6 tabular-nums"
          value={value}
          onChange={(event) => {
            setTyping(true);
            onChange(event.target.value);
          }}
          onBlur={() => setTyping(false)}
          {...input}
        />
      </div>
    </Field>
  );
}
