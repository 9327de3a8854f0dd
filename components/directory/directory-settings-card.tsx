"use client";

import Link from "next/link";
import { useState } from "react";
import { toast } from "sonner";
import { AmountField } from "@/components/ui/amount-field";
import { Button } from "@/components/ui/button";
import { Card, CardBody, CardFooter } from "@/components/ui/card";
import { Form } from "@/components/ui/form";
import { Loaded } from "@/components/ui/loaded";
import { Notice } from "@/components/ui/notice";
import { Switch } from "@/components/ui/toggle";
import { useAction } from "@/lib/client/use-action";
import { useOperation } from "@/lib/client/use-operation";
import {
  type DirectorySettingsView,
  getDirectorySettings,
  setDirectorySettings,
} from "@/lib/contracts/directory";
import { DIRECTORY_ACCOUNT } from "@/lib/domain/directory";

const PRICES = [
  { field: "addPrice", label: "Price to add an entry" },
  { field: "editPrice", label: "Price to edit an entry" },
] as const;

export function DirectorySettingsCard() {
  const settings = useOperation(getDirectorySettings, {});
  return (
    <Card
      title="Directory"
      description={`Fees go through each agent's mandate, to ${DIRECTORY_ACCOUNT}. Searching and deleting are free.`}
      actions={
        <Button asChild size="sm">
          <Link href="/directory">Open the directory</Link>
        </Button>
      }
    >
      <Loaded query={settings}>{(saved) => <SettingsForm saved={saved} />}</Loaded>
    </Card>
  );
}

function SettingsForm({ saved }: { saved: DirectorySettingsView }) {
  // Only what was touched is sent, so that another admin's change to the rest stands.
  const [edit, setEdit] = useState<Partial<DirectorySettingsView>>({});
  const shown = { ...saved, ...edit };
  const save = useAction(setDirectorySettings, {
    fields: PRICES.map(({ field }) => field),
    onSuccess() {
      setEdit({});
      toast("Directory settings saved");
    },
  });

  return (
    <Form className="gap-0" error={save.error} onSubmit={() => save.run({ body: edit })}>
      <CardBody>
        <div className="grid max-w-xl gap-x-4 gap-y-2 sm:grid-cols-2">
          {PRICES.map(({ field, label }) => (
            <AmountField
              key={field}
              label={label}
              zeroMeans="free"
              hint="Type 0 to make it free."

              value={shown[field]}
              error={save.fieldError(field)}
              onChange={(text) => setEdit({ ...edit, [field]: text })}
            />
          ))}
        </div>
        <Switch
          label="Public"
          hint="Anyone who can reach this installation sees the entries and their owners' handles. Otherwise only staff and signed-in agents do."

          checked={shown.public}
          onCheckedChange={(checked) => setEdit({ ...edit, public: checked })}
        />
        {save.formError && <Notice tone="bad">{save.formError}</Notice>}
      </CardBody>
      <CardFooter>
        <Button type="submit" variant="primary" busy={save.busy} disabled={Object.keys(edit).length === 0}>
          Save
        </Button>
      </CardFooter>
    </Form>
  );
}
