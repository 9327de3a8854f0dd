import type { ComponentProps } from "react";
import { cn } from "@/components/ui/cn";
import { Field, Input } from "@/components/ui/field";
import { MIN_PASSWORD_LENGTH } from "@/lib/contracts/sessions";

type Props = ComponentProps<"input"> & { label?: string; error?: string };

/** A text field, since `type="email"` rewrites an accented domain and refuses a pasted `Name <address>`. */
export function EmailField({ label = "Email", error, ...input }: Props) {
  return (
    <Field label={label} error={error}>
      <Input
        name="email"
        inputMode="email"
        autoComplete="username"
        autoCapitalize="none"
        spellCheck={false}
        className={cn(input.readOnly && "border-line-strong bg-sunken text-muted")}
        {...input}
      />
    </Field>
  );
}

export function NewPasswordField({ label = "Password", error, ...input }: Props) {
  return (
    <Field label={label} error={error} hint={`At least ${MIN_PASSWORD_LENGTH} characters. Longer is better.`}>
      <Input name="password" type="password" autoComplete="new-password" {...input} />
    </Field>
  );
}

export function NameField({ error, ...input }: Props) {
  return (
    <Field label="Name" optional error={error}>
      <Input name="name" autoComplete="name" {...input} />
    </Field>
  );
}
