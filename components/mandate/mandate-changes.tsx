import { UntrustedName } from "@/components/ui/agent-text";
import type { MandateView } from "@/lib/contracts/mandates";
import { diffMandates, RULE_LABELS } from "./describe-mandate";
import { NO_RULES } from "./mandate-draft";

/** What one version changed. With nothing before it, the rules that it set. */
export function MandateChanges({ before, after }: { before: MandateView | null; after: MandateView }) {
  const changes = diffMandates(before ?? NO_RULES, after);
  if (changes.length === 0) return <p className="text-muted">{before ? "Nothing changed." : "No rules."}</p>;
  return (
    <ul className="flex flex-col gap-0.5 tabular-nums">
      {changes.map((change, index) => (
        <li key={index}>
          <span className="text-muted">{RULE_LABELS[change.rule]}: </span>
          {before && change.before !== undefined && (
            <>
              <UntrustedName text={change.before} className="text-muted" /> →{" "}
            </>
          )}
          <UntrustedName text={change.after} />
        </li>
      ))}
    </ul>
  );
}
