import { dollars } from "@/lib/client/money";
import { cn } from "./cn";

/** An amount from the API in tabular figures, to its last digit. */
export function Money({ amount, className }: { amount: string; className?: string }) {
  return <span className={cn("whitespace-nowrap tabular-nums", className)}>{dollars(amount)}</span>;
}
