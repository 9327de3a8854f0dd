"use client";

import { KeyRound } from "lucide-react";
import { useState } from "react";
import { Button } from "@/components/ui/button";
import { Card, CardBody } from "@/components/ui/card";
import { ConfirmDialog } from "@/components/ui/dialog";
import { Field, Input } from "@/components/ui/field";
import { FormDialog } from "@/components/ui/form-dialog";
import { Loaded } from "@/components/ui/loaded";
import { Notice } from "@/components/ui/notice";
import { EmptyState } from "@/components/ui/states";
import { useAction } from "@/lib/client/use-action";
import { useOperation } from "@/lib/client/use-operation";
import { getX402Settings, removeX402Treasury, setX402Treasury } from "@/lib/contracts/x402";
import { HexValue } from "./hex-value";

function KeyDialog({ onClose }: { onClose: () => void }) {
  const [privateKey, setPrivateKey] = useState("");
  const save = useAction(setX402Treasury, { fields: ["privateKey"], onSuccess: onClose });
  return (
    <FormDialog
      title="Set the treasury key"
      description="Use a wallet made for this, and keep in it only the USDC that agents may spend. It needs no gas."
      submitLabel="Save key"
      action={save}
      onClose={onClose}
      onSubmit={() => save.run({ body: { privateKey } })}
    >
      <Field
        label="Private key"
        error={save.fieldError("privateKey")}
        hint="Stored encrypted, and never shown again. Keep your own copy."
      >
        <Input
          type="password"
          autoComplete="off"
          placeholder="0x…"
          value={privateKey}
          onChange={(event) => setPrivateKey(event.target.value)}
        />
      </Field>
    </FormDialog>
  );
}

export function TreasuryCard() {
  const settings = useOperation(getX402Settings, {});
  const [open, setOpen] = useState<"set" | "remove">();
  const close = () => setOpen(undefined);
  const remove = useAction(removeX402Treasury, { onSuccess: close });
  return (
    <Card
      title="Treasury"
      description="The wallet that pays x402 sellers in USDC. Outlay signs, and no agent sees the key."
      actions={
        settings.data?.treasuryAddress && (
          <>
            <Button variant="dangerQuiet" onClick={() => setOpen("remove")}>
              Remove key
            </Button>
            <Button onClick={() => setOpen("set")}>Replace key</Button>
          </>
        )
      }
    >
      <Loaded query={settings}>
        {({ treasuryAddress, networks }) =>
          treasuryAddress ? (
            <CardBody>
              <div>
                <p className="text-muted">Send USDC to this address, on a network that is on.</p>
                <HexValue name="address" value={treasuryAddress} />
              </div>
              {networks.every(({ rpcHost }) => rpcHost === null) && (
                <Notice tone="warn">Nothing is paid until you turn on a network.</Notice>
              )}
            </CardBody>
          ) : (
            <EmptyState
              compact
              icon={KeyRound}
              title="Payments on chains are off"
              action={
                <Button variant="primary" onClick={() => setOpen("set")}>
                  Set treasury key
                </Button>
              }
            >
              IOUs to your own merchants work without a key.
            </EmptyState>
          )
        }
      </Loaded>
      {open === "set" && <KeyDialog onClose={close} />}
      <ConfirmDialog
        danger
        open={open === "remove"}
        onOpenChange={close}
        title="Remove the treasury key?"
        description="Outlay signs nothing more. What it has already signed can still be settled for up to five minutes. Without your own copy of the key, the wallet's money is lost."
        confirmLabel="Remove key"
        busy={remove.busy}
        error={remove.formError}
        onConfirm={() => remove.run({})}
      />
    </Card>
  );
}
