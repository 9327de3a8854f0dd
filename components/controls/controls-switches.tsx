"use client";

import { ShieldAlert } from "lucide-react";
import { useState } from "react";
import { Button } from "@/components/ui/button";
import { Card, CardBody } from "@/components/ui/card";
import { Dialog } from "@/components/ui/dialog";
import { Loaded } from "@/components/ui/loaded";
import { Switch } from "@/components/ui/toggle";
import { useHasRole } from "@/lib/client/viewer";
import { useControls } from "./use-controls";

const TITLE = "Emergency controls";
const WHO =
  "They cover every agent, from the next request. A reviewer can turn one on; only an admin can turn it off.";

const SWITCHES = [
  {
    name: "frozen",
    label: "Freeze all spending",
    hint: "Every payment is rejected. Requests already in the queue stay there, and cannot be approved.",
  },
  {
    name: "reviewAll",
    label: "Send everything to review",
    hint: "Every payment that fits its limits waits in the queue, however small.",
  },
] as const;

function ControlsSwitches() {
  const { query, change, busy, mayFlip } = useControls();
  return (
    <Loaded query={query}>
      {(controls) =>
        SWITCHES.map(({ name, ...text }) => (
          <Switch
            key={name}
            {...text}
            checked={controls[name]}
            disabled={!mayFlip(name)}
            onCheckedChange={(on) => busy || change({ [name]: on })}
          />
        ))
      }
    </Loaded>
  );
}

export function ControlsCard() {
  return (
    <Card title={TITLE} description={WHO}>
      <CardBody>
        <ControlsSwitches />
      </CardBody>
    </Card>
  );
}

export function ControlsButton() {
  const [open, setOpen] = useState(false);
  if (!useHasRole("reviewer")) return null;
  return (
    <>
      <Button onClick={() => setOpen(true)}>
        <ShieldAlert aria-hidden /> {TITLE}
      </Button>
      <Dialog open={open} onOpenChange={setOpen} title={TITLE} description={WHO}>
        <ControlsSwitches />
      </Dialog>
    </>
  );
}
