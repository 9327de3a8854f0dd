import { Field, Select } from "@/components/ui/field";

const GRACE_SECONDS = {
  "At once": 0,
  "In 5 minutes": 300,
  "In an hour": 3_600,
  "In a day": 86_400,
  "In a week": 604_800,
};

export function GraceField({ seconds, onChange }: { seconds: number; onChange: (seconds: number) => void }) {
  return (
    <Field label="The old key stops working" hint="If it may have leaked, stop it at once.">
      <Select value={seconds} onChange={(event) => onChange(Number(event.target.value))}>
        {Object.entries(GRACE_SECONDS).map(([label, value]) => (
          <option key={label} value={value}>
            {label}
          </option>
        ))}
      </Select>
    </Field>
  );
}
