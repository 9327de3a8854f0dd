"use client";

import { useState } from "react";
import { GraceField } from "@/components/agent/grace-field";
import { ShownOnceDialog } from "@/components/people/shown-once-dialog";
import { Field, Input } from "@/components/ui/field";
import { FormDialog } from "@/components/ui/form-dialog";
import { useAction } from "@/lib/client/use-action";
import {
  createMerchant,
  editMerchant,
  type MerchantView,
  rotateMerchantKey,
} from "@/lib/contracts/merchants";

export interface MerchantDialogProps {
  merchant: MerchantView;
  onClose: () => void;
}

function SiteField({
  url,
  onChange,
  error,
}: {
  url: string;
  onChange: (url: string) => void;
  error?: string | null;
}) {
  return (
    <Field
      label="Sells from"
      optional
      error={error}
      hint="With an address here, no other site can pass itself off as this merchant."
    >
      <Input
        type="url"
        placeholder="https://tools.example.com"
        value={url}
        onChange={(event) => onChange(event.target.value)}
      />
    </Field>
  );
}

function KeyDialog({ handle, value, onClose }: { handle: string; value: string; onClose: () => void }) {
  return (
    <ShownOnceDialog
      title={`The key of ${handle}`}
      description="Give it to the seller's server as OUTLAY_MERCHANT_KEY."
      label="Merchant key"
      value={value}
      onClose={onClose}
    />
  );
}

export function NewMerchantDialog({ onClose }: { onClose: () => void }) {
  const [handle, setHandle] = useState("");
  const [url, setUrl] = useState("");
  const [made, setMade] = useState<{ handle: string; key: string }>();
  const create = useAction(createMerchant, { fields: ["handle", "url"], onSuccess: setMade });
  if (made) return <KeyDialog handle={made.handle} value={made.key} onClose={onClose} />;
  return (
    <FormDialog
      title="New merchant"
      submitLabel="Create merchant"
      action={create}
      onClose={onClose}
      onSubmit={() => create.run({ body: { handle, url: url.trim() || null } })}
    >
      <Field
        label="Handle"
        error={create.fieldError("handle")}
        hint="Mandates name it as merchant:HANDLE. It cannot be changed."
      >
        <Input
          autoCapitalize="none"
          autoComplete="off"
          spellCheck={false}
          placeholder="weather"
          value={handle}
          onChange={(event) => setHandle(event.target.value)}
        />
      </Field>
      <SiteField url={url} onChange={setUrl} error={create.fieldError("url")} />
    </FormDialog>
  );
}

export function EditSiteDialog({ merchant, onClose }: MerchantDialogProps) {
  const [url, setUrl] = useState(merchant.url ?? "");
  const edit = useAction(editMerchant, { fields: ["url"], onSuccess: onClose });
  const save = () => edit.run({ params: { handle: merchant.handle }, body: { url: url.trim() || null } });
  return (
    <FormDialog title="Change its site" submitLabel="Save" action={edit} onClose={onClose} onSubmit={save}>
      <SiteField url={url} onChange={setUrl} error={edit.fieldError("url")} />
    </FormDialog>
  );
}

export function RotateKeyDialog({ merchant: { handle }, onClose }: MerchantDialogProps) {
  const [graceSeconds, setGraceSeconds] = useState(0);
  const [issued, setIssued] = useState<{ key: string }>();
  const rotate = useAction(rotateMerchantKey, { onSuccess: setIssued });
  if (issued) return <KeyDialog handle={handle} value={issued.key} onClose={onClose} />;
  return (
    <FormDialog
      title={`Rotate the key of ${handle}`}
      submitLabel="Rotate key"
      action={rotate}
      onClose={onClose}
      onSubmit={() => rotate.run({ params: { handle }, body: { graceSeconds } })}
    >
      <GraceField seconds={graceSeconds} onChange={setGraceSeconds} />
    </FormDialog>
  );
}
