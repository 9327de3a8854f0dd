import type { DecisionView } from "@/lib/contracts/decisions";

/** Approving confirms this address for every agent, so the reviewer must see it in the queue's row. */
export function UnconfirmedAddress({ decision: { queuedFor, context } }: { decision: DecisionView }) {
  const address = context?.address;
  if (typeof address !== "string" || !queuedFor.some(({ rule }) => rule === "x402Payee")) return null;
  return (
    <p className="text-xs text-warn">
      Pays <code className="font-mono break-all">{address}</code>. Approving confirms that this address
      belongs to this host.
    </p>
  );
}
