"use client";

import { useState, type ReactNode } from "react";
import { RULE_LABELS } from "@/components/mandate/describe-mandate";
import { hasLoneRunLimit } from "@/components/mandate/mandate-draft";
import { LoneRunLimitNotice, NamesField } from "@/components/mandate/mandate-inputs";
import { AmountField } from "@/components/ui/amount-field";
import { Button } from "@/components/ui/button";
import { Field, Input, Select } from "@/components/ui/field";
import { Form } from "@/components/ui/form";
import { Notice } from "@/components/ui/notice";
import { Checkbox } from "@/components/ui/toggle";
import { useAction } from "@/lib/client/use-action";
import { useAgents } from "@/lib/client/use-agents";
import { createAgent } from "@/lib/contracts/agents";
import type { ResponseOf } from "@/lib/contracts/operation";
import { splitNames } from "@/lib/domain/names";
import { PresetPicker } from "./preset-picker";
import { PRESET_RULES, PRESETS, type PresetAmounts, type PresetId } from "./presets";

export type CreatedAgent = ResponseOf<typeof createAgent>;

const FIELDS = [
  "handle",
  "parent",
  "balance",
  "mandate.allowedCounterparties",
  ...PRESET_RULES.map((rule) => `mandate.${rule}`),
];

interface NewAgentFormProps {
  onCreated: (agent: CreatedAgent) => void;
  /** Places the submit button. */
  footer: (submit: ReactNode) => ReactNode;
}

export function NewAgentForm({ onCreated, footer }: NewAgentFormProps) {
  const parents = (useAgents().data ?? [])
    .filter(({ status }) => status !== "revoked")
    .map(({ handle }) => handle);
  const [handle, setHandle] = useState("");
  const [parent, setParent] = useState("");
  const [team, setTeam] = useState(false);
  const [preset, setPreset] = useState<PresetId>("starter");
  const [amounts, setAmounts] = useState<PresetAmounts>(PRESETS.starter.amounts);
  const [allowed, setAllowed] = useState("");
  const create = useAction(createAgent, { fields: FIELDS, onSuccess: onCreated });

  const amount = (name: keyof PresetAmounts) => ({
    value: amounts[name],
    onChange: (text: string) => setAmounts({ ...amounts, [name]: text }),
  });

  function submit() {
    const names = splitNames(allowed);
    const rules = Object.fromEntries(PRESET_RULES.map((rule) => [rule, amounts[rule].trim() || null]));
    const mandate = { ...rules, allowedCounterparties: names.length > 0 ? names : null };
    create.run({
      body: { handle, team, parent: parent || null, balance: amounts.balance.trim() || null, mandate },
    });
  }

  return (
    <Form onSubmit={submit} error={create.error}>
      <div className="grid gap-4 sm:auto-cols-fr sm:grid-flow-col">
        <Field
          label="Handle"
          error={create.fieldError("handle")}
          hint="Letters, digits, dots and hyphens. It cannot change."
        >
          <Input
            autoComplete="off"
            autoCapitalize="none"
            spellCheck={false}
            placeholder="research-bot"
            value={handle}
            onChange={(event) => setHandle(event.target.value)}
          />
        </Field>
        {parents.length > 0 && (
          <Field label="Parent" error={create.fieldError("parent")} hint="A parent's limits apply as well.">
            <Select value={parent} onChange={(event) => setParent(event.target.value)}>
              <option value="">None</option>
              {parents.sort().map((name) => (
                <option key={name}>{name}</option>
              ))}
            </Select>
          </Field>
        )}
      </div>
      <PresetPicker
        value={preset}
        onChange={(next) => {
          setPreset(next);
          setAmounts(PRESETS[next].amounts);
        }}
      />
      <div className="grid grid-cols-2 gap-x-4 gap-y-2 sm:grid-cols-3">
        {PRESET_RULES.map((rule) => (
          <AmountField
            key={rule}
            label={RULE_LABELS[rule]}
            error={create.fieldError(`mandate.${rule}`)}
            {...amount(rule)}
            {...(rule === "requireApprovalAbove"
              ? { placeholder: "Never", zeroMeans: "every payment" }
              : { placeholder: "No limit", zeroMeans: "nothing may be spent" })}
          />
        ))}
        <AmountField
          label="Balance"
          error={create.fieldError("balance")}
          placeholder="None"
          zeroMeans="until a top-up"
          {...amount("balance")}
        />
      </div>
      {hasLoneRunLimit(amounts) && <LoneRunLimitNotice />}
      <NamesField
        label={RULE_LABELS.allowedCounterparties}
        optional
        hint="Leave it empty to allow anyone."
        error={create.fieldError("mandate.allowedCounterparties")}
        value={allowed}
        onChange={setAllowed}
      />
      {parents.length > 0 && (
        <Checkbox
          label="Make it a team"
          hint="A team has no key and spends nothing itself. The agents under it share its budget."
          checked={team}
          onCheckedChange={(checked) => setTeam(checked === true)}
        />
      )}
      {create.formError && <Notice tone="bad">{create.formError}</Notice>}
      {footer(
        <Button type="submit" variant="primary" busy={create.busy}>
          Create {team ? "team" : "agent"}
        </Button>,
      )}
    </Form>
  );
}
