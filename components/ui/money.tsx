import { dollars } from "@/lib/client/money";
import { cn } from "./cn";

/** Splits off what follows the cents, except under ten cents, where those digits are the amount. */
const CENTS_AND_REST = /^(?!-?\$0\.0)(.*\.\d\d)(\d+)$/;

/** An amount from the API in tabular figures, to its last digit. */
export function Money({ amount, className }: { amount: string; className?: string }) {
  const text = dollars(amount);
  const [, cents = text, rest] = CENTS_AND_REST.exec(text) ?? [];
  return (
    <span className={cn("whitespace-nowrap tabular-nums", className)}>
      {cents}
      {rest && (
        <span className="text-[length:max(0.6em,0.6875rem)] leading-none font-normal tracking-normal text-muted">
          {rest}
        </span>
      )}
    </span>
  );
}
