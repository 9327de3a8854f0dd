"use client";

import { RadioGroup } from "radix-ui";
import { useId } from "react";
import { PRESETS, type PresetId } from "./presets";

export function PresetPicker({ value, onChange }: { value: PresetId; onChange: (preset: PresetId) => void }) {
  const id = useId();
  return (
    <div className="flex flex-col gap-1.5">
      <p id={id} className="font-medium">
        Start from
      </p>
      <RadioGroup.Root
        aria-labelledby={id}
        value={value}
        onValueChange={(preset) => onChange(preset as PresetId)}
        className="grid gap-2 sm:grid-cols-2"
      >
        {Object.entries(PRESETS).map(([preset, { name, summary }]) => (
          <RadioGroup.Item
            key={preset}
            value={preset}
            aria-describedby={`${id}-${preset}`}
            className="group flex items-start gap-2.5 rounded-lg border border-line-strong px-3 py-2.5 text-left hover:bg-sunken data-[state=checked]:border-accent data-[state=checked]:bg-accent-soft"
          >
            <span className="mt-0.75 size-3.5 shrink-0 rounded-full border border-control bg-surface group-data-[state=checked]:border-4 group-data-[state=checked]:border-accent" />
            <span>
              <span className="block font-medium">{name}</span>
              <span aria-hidden id={`${id}-${preset}`} className="block text-xs text-muted">
                {summary}
              </span>
            </span>
          </RadioGroup.Item>
        ))}
      </RadioGroup.Root>
    </div>
  );
}
