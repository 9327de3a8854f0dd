"use client";

import { useId } from "react";
import { Field, Input, Select, Textarea } from "@/components/ui/field";
import { Notice } from "@/components/ui/notice";
import { revealHidden } from "@/lib/domain/reveal-hidden";
import { useHydrated } from "@/lib/client/use-preferences";
import { plural } from "@/lib/client/wording";
import { splitNames } from "@/lib/domain/names";
import { UNIT_SECONDS, type DurationDraft } from "./mandate-draft";

const MOST_NAMES_ECHOED = 30;

interface InputProps<Value> {
  label: string;
  value: Value;
  onChange: (value: Value) => void;
  hint?: string;
  error?: string;
}

/** Takes a list however it is pasted, and shows the names as they were read. */
export function NamesField({ value, onChange, hint, ...field }: InputProps<string> & { optional?: boolean }) {
  const names = splitNames(value);
  const reading = (
    <div className="flex flex-wrap items-center gap-1">
      <span>Read as {plural(names.length, "name")}:</span>
      {names.slice(0, MOST_NAMES_ECHOED).map((name) => (
        <bdi key={name} className="max-w-full truncate rounded-sm border bg-sunken px-1.5 py-px text-ink">
          {revealHidden(name)}
        </bdi>
      ))}
      {names.length > MOST_NAMES_ECHOED && <span>and {names.length - MOST_NAMES_ECHOED} more</span>}
    </div>
  );
  return (
    <Field {...field} hint={names.length > 0 ? reading : hint}>
      <Textarea
        spellCheck={false}
        autoCapitalize="none"
        placeholder="Names with commas between them, or one on each line"
        className="field-sizing-content max-h-48 min-h-14"
        value={value}
        onChange={(event) => onChange(event.target.value)}
      />
    </Field>
  );
}

export function DurationField({ value, onChange, ...field }: InputProps<DurationDraft>) {
  return (
    <Field {...field}>
      <div className="flex gap-2">
        <Input
          inputMode="decimal"
          autoComplete="off"
          className="flex-1 tabular-nums"
          value={value.count}
          onChange={(event) => onChange({ ...value, count: event.target.value })}
        />
        <Select
          id={useId()}
          aria-label={`Unit of the ${field.label.toLowerCase()}`}
          className="flex-1"
          value={value.unit}
          onChange={(event) => onChange({ ...value, unit: event.target.value as DurationDraft["unit"] })}
        >
          {Object.keys(UNIT_SECONDS).map((unit) => (
            <option key={unit}>{unit}</option>
          ))}
        </Select>
      </div>
    </Field>
  );
}

export function TimeZoneField({ value, onChange, ...field }: InputProps<string>) {
  const listId = useId();
  const zones = useHydrated() ? new Set(["UTC", ...Intl.supportedValuesOf("timeZone")]) : [];
  return (
    <Field {...field}>
      <Input
        list={listId}
        autoComplete="off"
        spellCheck={false}
        placeholder="UTC"
        value={value}
        onChange={(event) => onChange(event.target.value)}
      />
      <datalist id={listId}>
        {[...zones].map((zone) => (
          <option key={zone} value={zone} />
        ))}
      </datalist>
    </Field>
  );
}

export function LoneRunLimitNotice() {
  return (
    <Notice tone="warn">
      The agent names its own runs, so a new name gets round a run limit. Set a daily limit, or another
      calendar limit, beside it.
    </Notice>
  );
}
