"use client";

import { useState } from "react";
import { AmountField } from "@/components/ui/amount-field";
import { ConfirmDialog } from "@/components/ui/dialog";
import { Field, Input } from "@/components/ui/field";
import { FormDialog } from "@/components/ui/form-dialog";
import { useAction } from "@/lib/client/use-action";
import {
  type ModelPriceView,
  type ProviderName,
  removeModelPrice,
  setModelPrice,
} from "@/lib/contracts/providers";
import { VENDORS } from "./vendors";

export const RATES = ["input", "output", "cachedInput", "cacheWrite", "cacheWriteOneHour"] as const;
type Rate = (typeof RATES)[number];

export const RATE_LABELS: Record<Rate, string> = {
  input: "Input",
  output: "Output",
  cachedInput: "Cached input",
  cacheWrite: "Cache write",
  cacheWriteOneHour: "One-hour write",
};

const WHEN_EMPTY: Partial<Record<Rate, string>> = {
  cachedInput: "Charged as input if empty.",
  cacheWrite: "Charged as input if empty.",
  cacheWriteOneHour: "Charged as a cache write if empty.",
};

interface PriceDialogProps {
  provider: ProviderName;
  price?: ModelPriceView;
  onClose: () => void;
}

export function PriceDialog({ provider, price, onClose }: PriceDialogProps) {
  const [model, setModel] = useState(price?.model ?? "");
  const [lacksModel, setLacksModel] = useState(false);
  const [contextWindow, setContextWindow] = useState(String(price?.contextWindow ?? ""));
  const [typed, setTyped] = useState<Partial<Record<Rate, string | null>>>(price ?? {});
  const save = useAction(setModelPrice, { fields: ["model", "contextWindow", ...RATES], onSuccess: onClose });

  function submit() {
    // The model is part of the address, so the server never sees an empty one to explain.
    const isBlank = /^[\s.]*$/.test(model);
    setLacksModel(isBlank);
    if (isBlank) return;
    const rates = Object.fromEntries(RATES.map((rate) => [rate, typed[rate]?.trim() || undefined]));
    const body = { ...rates, input: typed.input ?? "", output: typed.output ?? "", contextWindow };
    save.run({ params: { provider, model: model.trim() }, body });
  }

  return (
    <FormDialog
      wide
      title={`${price ? "Edit" : "Set"} an ${VENDORS[provider].label} model's price`}
      description="In dollars for a million tokens. It applies from the next call."
      submitLabel="Save price"
      action={save}
      onClose={onClose}
      onSubmit={submit}
    >
      <Field
        label="Model"
        hint="As agents name it in a request."
        error={lacksModel ? "Name the model." : save.fieldError("model")}
      >
        <Input
          value={model}
          readOnly={price !== undefined}
          autoCapitalize="none"
          spellCheck={false}
          onChange={(event) => setModel(event.target.value)}
        />
      </Field>
      <div className="grid grid-cols-1 gap-x-4 gap-y-2 sm:grid-cols-2">
        {RATES.map((rate) => (
          <AmountField
            key={rate}
            label={RATE_LABELS[rate]}
            optional={rate in WHEN_EMPTY}
            hint={WHEN_EMPTY[rate]}
            zeroMeans="free, whatever the limits"
            value={typed[rate] ?? ""}
            onChange={(text) => setTyped({ ...typed, [rate]: text })}
            error={save.fieldError(rate)}
          />
        ))}
        <Field
          label="Context window"
          optional
          hint="In tokens. It bounds files and other unseen input."
          error={save.fieldError("contextWindow")}
        >
          <Input
            inputMode="numeric"
            value={contextWindow}
            onChange={(event) => setContextWindow(event.target.value)}
          />
        </Field>
      </div>
    </FormDialog>
  );
}

export function DeletePriceDialog({ price, onClose }: { price: ModelPriceView; onClose: () => void }) {
  const { provider, model } = price;
  const remove = useAction(removeModelPrice, { onSuccess: onClose });
  return (
    <ConfirmDialog
      open
      onOpenChange={onClose}
      title={`Delete the price of ${model}?`}
      description="It goes back to its bundled price. If it has none, calls to it are refused."
      confirmLabel="Delete price"
      danger
      busy={remove.busy}
      error={remove.formError}
      onConfirm={() => remove.run({ params: { provider, model } })}
    />
  );
}
