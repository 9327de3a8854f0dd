"use client";

import { Undo2 } from "lucide-react";
import { useState } from "react";
import { toast } from "sonner";
import { AmountField } from "@/components/ui/amount-field";
import { Button } from "@/components/ui/button";
import { Dialog, DialogFooter } from "@/components/ui/dialog";
import { Form } from "@/components/ui/form";
import { Notice } from "@/components/ui/notice";
import { dollars, isZero } from "@/lib/client/money";
import { useAction } from "@/lib/client/use-action";
import { useHasRole } from "@/lib/client/viewer";
import { refundDecision, type DecisionView } from "@/lib/contracts/decisions";
import { formatAmount, toNanos } from "@/lib/domain/money";
import { isAccount } from "@/lib/domain/names";

function RefundForm({ id, refundable, onDone }: { id: string; refundable: string; onDone: () => void }) {
  const [amount, setAmount] = useState(refundable);
  const refund = useAction(refundDecision, {
    fields: ["amount"],
    onSuccess({ refundedAmount }) {
      toast.success(`${dollars(refundedAmount)} refunded in all`);
      onDone();
    },
  });
  return (
    <Form error={refund.error} onSubmit={() => refund.run({ params: { id }, body: { amount } })}>
      <AmountField
        label="Amount"
        value={amount}
        onChange={setAmount}
        error={refund.fieldError("amount")}
        hint={`Up to ${dollars(refundable)}.`}
      />
      {refund.formError && <Notice tone="bad">{refund.formError}</Notice>}
      <DialogFooter>
        <Button type="submit" variant="primary" busy={refund.busy}>
          Refund
        </Button>
      </DialogFooter>
    </Form>
  );
}

function consequenceOf({ origin, to }: DecisionView): string {
  if (origin === "draw") return "It goes from the merchant's earnings back to the agent's prepaid balance.";
  if (origin === "prepayment")
    return "The agent gets the room back. Only what is still unused can be refunded here.";
  return isAccount(to)
    ? "The agent gets the room back. It comes out of the payee's earnings."
    : "The agent gets the room back. This only records it: the vendor has to return the money itself.";
}

export function RefundButton({ decision }: { decision: DecisionView }) {
  const [open, setOpen] = useState(false);
  const refundable = formatAmount(toNanos(decision.settledAmount ?? "0") - toNanos(decision.refundedAmount));
  if (!useHasRole("admin") || decision.state !== "settled" || isZero(refundable)) return null;

  return (
    <>
      <Button onClick={() => setOpen(true)}>
        <Undo2 aria-hidden /> Refund
      </Button>
      <Dialog
        open={open}
        onOpenChange={setOpen}
        title="Refund this payment"
        description={consequenceOf(decision)}
      >
        <RefundForm id={decision.id} refundable={refundable} onDone={() => setOpen(false)} />
      </Dialog>
    </>
  );
}
