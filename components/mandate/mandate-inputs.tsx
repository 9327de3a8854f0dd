"use client";

import { useId, type SyntheticEvent } from "react";
import { Field, Input, Select, Textarea } from "@/components/ui/field";
import { Notice } from "@/components/ui/notice";
import { useHydrated, usePreferences } from "@/lib/client/use-preferences";
import { plural } from "@/lib/client/wording";
import { splitNames } from "@/lib/domain/names";
import { revealHidden } from "@/lib/domain/reveal-hidden";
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
            <option key={unit} value={unit}>
              {value.count.trim() === "1" ? unit.slice(0, -1) : unit}
            </option>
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

/** Stands for a half-filled date, which a browser reports as empty, so that it is refused and not saved as "never". */
const HALF_FILLED = "incomplete";

export function ExpiryField({ label, value, onChange, error }: InputProps<string>) {
  const { timeZone } = usePreferences();
  function read({ currentTarget: input }: SyntheticEvent<HTMLInputElement>) {
    const next = input.validity.badInput ? HALF_FILLED : input.value;
    if (next !== value) onChange(next);
  }
  const halfFilled = value === HALF_FILLED;
  return (
    <Field
      label={label}
      error={error && halfFilled ? "Give both a date and a time, or clear it." : error}
      hint={`In ${timeZone}. Leave it empty for never.`}
    >
      <Input
        type="datetime-local"
        max="9999-12-31T23:59"
        className={value ? undefined : "text-muted"}
        value={halfFilled ? "" : value}
        onChange={read}
        onKeyUp={read}
        onBlur={read}
      />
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
