import type { ReactNode } from "react";
import { UntrustedName } from "@/components/ui/agent-text";
import { Card, CardBody } from "@/components/ui/card";
import { DateTime } from "@/components/ui/time";
import type { DecisionView } from "@/lib/contracts/decisions";
import { x402ContextSchema } from "@/lib/contracts/x402";
import { findChainNetwork } from "@/lib/domain/x402-networks";
import { HexValue } from "./hex-value";

function Line({ label, children }: { label: string; children: ReactNode }) {
  return (
    <div className="grid items-center gap-x-4 sm:min-h-8 sm:grid-cols-[7rem_minmax(0,1fr)]">
      <dt className="text-muted">{label}</dt>
      <dd>{children}</dd>
    </div>
  );
}

function whyNoTransaction({ state, warnings }: DecisionView, signed: boolean): string {
  if (!signed) return "None. Nothing was signed.";
  if (state === "released") return "None. The signature ran out unused.";
  if (state === "held") return "Not on the chain yet.";
  return warnings.includes("settled_at_estimate")
    ? "Unknown. The chain has not answered, so the payment stays counted."
    : "The chain has the payment, but the RPC provider did not name its transaction.";
}

/** Who was paid, on which chain, and with what proof. It shows nothing for other decisions. */
export function X402PaymentCard({ decision }: { decision: DecisionView }) {
  const context = decision.origin === "x402" && x402ContextSchema.safeParse(decision.context).data;
  if (!context) return null;
  const { network, host, address, from, validBefore, transaction } = context;
  return (
    <Card title="x402 payment">
      <CardBody>
        <dl className="flex flex-col max-sm:gap-3">
          <Line label="Network">{findChainNetwork(network)?.name ?? "An IOU within this installation"}</Line>
          {host && (
            <Line label="Host">
              <UntrustedName text={host} />
            </Line>
          )}
          {address && (
            <Line label="Address">
              <HexValue name="address" value={address} />
            </Line>
          )}
          {from && (
            <Line label="Treasury">
              <HexValue name="treasury's address" value={from} />
            </Line>
          )}
          {validBefore && (
            <Line label="Valid until">
              <DateTime time={validBefore} />
            </Line>
          )}
          {address && (
            <Line label="Transaction">
              {transaction ? (
                <HexValue name="transaction" value={transaction} />
              ) : (
                whyNoTransaction(decision, Boolean(validBefore))
              )}
            </Line>
          )}
        </dl>
      </CardBody>
    </Card>
  );
}
