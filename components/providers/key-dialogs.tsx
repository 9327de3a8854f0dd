"use client";

import { useState } from "react";
import { toast } from "sonner";
import { ConfirmDialog } from "@/components/ui/dialog";
import { Field, Input } from "@/components/ui/field";
import { FormDialog } from "@/components/ui/form-dialog";
import { useAction } from "@/lib/client/use-action";
import { type ProviderView, removeProvider, setProvider } from "@/lib/contracts/providers";
import { VENDORS } from "./vendors";

interface Props {
  provider: ProviderView;
  onClose: () => void;
}

export function KeyDialog({ provider, onClose }: Props) {
  const { label, exampleBaseUrl } = VENDORS[provider.name];
  const [body, setBody] = useState({
    apiKey: "",
    baseUrl: provider.baseUrl ?? "",
    defaultMaxOutputTokens: String(provider.defaultMaxOutputTokens),
  });
  const save = useAction(setProvider, {
    fields: Object.keys(body),
    onSuccess() {
      toast.success(`The ${label} key is saved`);
      onClose();
    },
  });
  const bind = (field: keyof typeof body) => ({
    value: body[field],
    onChange: (event: { target: { value: string } }) => setBody({ ...body, [field]: event.target.value }),
    autoComplete: "off",
    spellCheck: false,
  });

  return (
    <FormDialog
      title={`${provider.configured ? "Replace" : "Add"} the ${label} key`}
      description="It is stored encrypted and never shown again."
      submitLabel="Save key"
      action={save}
      onClose={onClose}
      onSubmit={() => save.run({ params: { provider: provider.name }, body })}
    >
      <Field label="API key" error={save.fieldError("apiKey")}>
        {/* Browsers ignore autocomplete="off" on a password, and would fill in the sign-in one. */}
        <Input {...bind("apiKey")} type="password" autoComplete="new-password" />
      </Field>
      <Field
        label="Base URL"
        optional
        hint={`For a compatible server: what ${label}'s own SDK would take.`}
        error={save.fieldError("baseUrl")}
      >
        <Input {...bind("baseUrl")} inputMode="url" placeholder={exampleBaseUrl} />
      </Field>
      <Field
        label="Default output bound"
        hint="In tokens. It is sent, and held for, when a request sets no bound of its own."
        error={save.fieldError("defaultMaxOutputTokens")}
      >
        <Input {...bind("defaultMaxOutputTokens")} inputMode="numeric" />
      </Field>
    </FormDialog>
  );
}

export function DeleteKeyDialog({ provider, onClose }: Props) {
  const { label } = VENDORS[provider.name];
  const remove = useAction(removeProvider, { onSuccess: onClose });
  return (
    <ConfirmDialog
      open
      onOpenChange={onClose}
      title={`Delete the ${label} key?`}
      description={`The gateway will refuse every agent's calls to ${label}. Calls under way finish, and prices stay.`}
      confirmLabel="Delete key"
      danger
      busy={remove.busy}
      error={remove.formError}
      onConfirm={() => remove.run({ params: { provider: provider.name } })}
    />
  );
}
