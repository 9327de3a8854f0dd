"use client";

import { useState } from "react";
import { FIRST_DAY, LAST_DAY, parseAsDay } from "@/lib/client/calendar-days";
import { Input } from "./field";

export interface Days {
  from: string | null;
  until: string | null;
}

function DayInput({
  label,
  day,
  onChange,
}: {
  label: string;
  day: string | null;
  onChange: (day: string | null) => void;
}) {
  // Typing 2027 passes through the years 2, 20 and 202, which must stay in the field and out of the filter.
  const [partial, setPartial] = useState<string | null>(null);
  return (
    <Input
      type="date"
      aria-label={label}
      min={FIRST_DAY}
      max={LAST_DAY}
      className={day ? "sm:w-34" : "text-muted sm:w-34"}
      value={partial ?? day ?? ""}
      onBlur={() => setPartial(null)}
      onChange={({ target: { value } }) => {
        const whole = value === "" || parseAsDay.parse(value) !== null;
        setPartial(whole ? null : value);
        if (whole) onChange(value || null);
      }}
    />
  );
}

export function DayRange({ from, until, onChange }: Days & { onChange: (days: Partial<Days>) => void }) {
  return (
    <div className="flex items-center gap-1.5 max-sm:w-full">
      <DayInput label="First day" day={from} onChange={(day) => onChange({ from: day })} />
      <span aria-hidden className="text-muted">
        –
      </span>
      <DayInput label="Last day" day={until} onChange={(day) => onChange({ until: day })} />
    </div>
  );
}
