import { cn } from "./cn";

const NEAR_LIMIT_SHARE = 0.8;

interface MeterProps {
  label: string;
  /** Shares of the whole, from 0 to 1. Held is drawn striped, after spent. */
  spent: number;
  held?: number;
  /** What a screen reader says, such as "$12.00 of $50.00". */
  valueText: string;
  /** Stays one colour however full it is, for a share that is no limit. */
  plain?: boolean;
  className?: string;
}

export function Meter({ label, spent, held = 0, valueText, plain, className }: MeterProps) {
  const used = Math.min(1, spent + held);
  const colour = plain || used < NEAR_LIMIT_SHARE ? "text-spent" : used < 1 ? "text-warn-fill" : "text-bad";
  return (
    <div
      role="meter"
      aria-label={label}
      aria-valuemin={0}
      aria-valuemax={100}
      aria-valuenow={Math.round(used * 100)}
      aria-valuetext={valueText}
      className={cn("flex h-1.5 overflow-hidden rounded-full bg-hover", colour, className)}
    >
      {spent > 0 && <span className="min-w-0.5 bg-current" style={{ width: `${spent * 100}%` }} />}
      {held > 0 && <span className="min-w-0.5 striped" style={{ width: `${held * 100}%` }} />}
    </div>
  );
}
