"use client";

import type { ReactNode } from "react";
import { AmountField } from "@/components/ui/amount-field";
import { Segmented } from "@/components/ui/tabs";
import { Switch } from "@/components/ui/toggle";
import { CUMULATIVE_LIMITS } from "@/lib/domain/mandate";
import { RULE_LABELS } from "./describe-mandate";
import { hasLoneRunLimit, type MandateDraft } from "./mandate-draft";
import { DurationField, ExpiryField, LoneRunLimitNotice, NamesField, TimeZoneField } from "./mandate-inputs";

const GRID = "grid grid-cols-2 gap-x-4 gap-y-3";
const WHOM = [
  { value: "any", label: "Anyone" },
  { value: "listed", label: "Only those listed" },
] as const;

function Section({
  title,
  description,
  children,
}: {
  title: string;
  description: string;
  children: ReactNode;
}) {
  return (
    <section className="grid gap-x-8 gap-y-4 p-4 @3xl:grid-cols-[13rem_minmax(0,1fr)] @3xl:py-5">
      <div>
        <h3 className="text-base font-medium">{title}</h3>
        <p className="text-muted">{description}</p>
      </div>
      <div className="flex flex-col gap-4">{children}</div>
    </section>
  );
}

interface MandateFieldsProps {
  draft: MandateDraft;
  onChange: (change: Partial<MandateDraft>) => void;
  errorOf: (field: string) => string | undefined;
  disabled: boolean;
}

export function MandateFields({ draft, onChange, errorOf, disabled }: MandateFieldsProps) {
  const allowed = draft.allowedCounterparties;
  const field = <Rule extends keyof MandateDraft>(rule: Rule) => ({
    label: RULE_LABELS[rule],
    value: draft[rule],
    error: errorOf(rule),
    onChange: (value: MandateDraft[Rule]) => onChange({ [rule]: value }),
  });
  const toggle = (rule: "reviewUnlistedCounterparties" | "spendEarnings" | "canDelegate") => ({
    label: RULE_LABELS[rule],
    checked: draft[rule],
    error: errorOf(rule),
    onCheckedChange: (checked: boolean) => onChange({ [rule]: checked }),
  });

  return (
    <fieldset disabled={disabled} className="@container min-w-0 divide-y">
      <Section
        title="Limits"
        description="Every limit applies. Leave one empty for no limit; 0 allows nothing."
      >
        <div className={`${GRID} @xl:grid-cols-3`}>
          {(["perCallLimit", ...CUMULATIVE_LIMITS] as const).map((rule) => (
            <AmountField
              key={rule}
              {...field(rule)}
              placeholder="No limit"
              zeroMeans="nothing may be spent"
            />
          ))}
          <TimeZoneField {...field("timeZone")} hint="Where its days begin." />
        </div>
        {hasLoneRunLimit(draft) && <LoneRunLimitNotice />}
      </Section>

      <Section title="Review" description="A payment that fits the limits can still wait for a person.">
        <div className={`${GRID} @xl:grid-cols-3`}>
          <AmountField {...field("requireApprovalAbove")} placeholder="Never" zeroMeans="every payment" />
          <AmountField {...field("requireTwoApprovalsAbove")} placeholder="Never" zeroMeans="every payment" />
          <div className="@max-xl:col-span-2">
            <DurationField {...field("approvalTimeoutSeconds")} hint="Then it is rejected." />
          </div>
        </div>
      </Section>

      <Section
        title="Counterparties"
        description="Names match whole, in any case: openai does not match openai.example."
      >
        <div className="flex flex-col gap-1.5">
          <p className="font-medium">Who may be paid</p>
          <Segmented
            label="Who may be paid"
            options={WHOM}
            value={allowed.restricted ? "listed" : "any"}
            onValueChange={(whom) =>
              onChange({ allowedCounterparties: { ...allowed, restricted: whom === "listed" } })
            }
          />
        </div>
        {allowed.restricted && (
          <>
            <NamesField
              {...field("allowedCounterparties")}
              value={allowed.text}
              onChange={(text) => onChange({ allowedCounterparties: { ...allowed, text } })}
              hint="An empty list allows nobody."
            />
            <Switch
              {...toggle("reviewUnlistedCounterparties")}
              hint="Queue a payment to anyone else, instead of rejecting it."
            />
          </>
        )}
        <NamesField
          {...field("blockedCounterparties")}
          hint="These are never paid, whatever else allows it."
        />
      </Section>

      <Section
        title="Time and powers"
        description="How long its holds and its mandate last, and what else it may do."
      >
        <div className="grid gap-x-4 gap-y-3 @xl:grid-cols-2">
          <DurationField {...field("holdTimeoutSeconds")} hint="Then a hold is settled at its estimate." />
          <ExpiryField {...field("expiresAt")} />
        </div>
        <Switch {...toggle("spendEarnings")} hint="Pay from what it has earned, once the balance runs out." />
        <Switch
          {...toggle("canDelegate")}
          hint="With its own key. They draw on its balance and stay within its limits."
        />
      </Section>
    </fieldset>
  );
}
