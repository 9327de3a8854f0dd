"use client";

import { Link2 } from "lucide-react";
import { Card, CardBody, CardFooter } from "@/components/ui/card";
import { Fact, Facts } from "@/components/ui/facts";
import { Loaded } from "@/components/ui/loaded";
import { EmptyState } from "@/components/ui/states";
import { RelativeTime } from "@/components/ui/time";
import { useOperation } from "@/lib/client/use-operation";
import { getEvidence } from "@/lib/contracts/evidence";
import { Fingerprint } from "./fingerprint";
import { SaveTextButton } from "./save-text-button";

const POLL_MS = 3000;

export function CheckpointCard() {
  const query = useOperation(getEvidence, {}, { pollMs: POLL_MS });
  return (
    <Card title="Latest checkpoint" description="Keep one outside Outlay, and any later rollback shows.">
      <Loaded query={query}>
        {({ checkpoint, unsealed }) =>
          checkpoint ? (
            <>
              <CardBody>
                <Facts className="tabular-nums">
                  <Fact label="Block">{checkpoint.block.toLocaleString("en-US")}</Fact>
                  <Fact label="Sealed">
                    <RelativeTime time={checkpoint.sealedAt} />
                  </Fact>
                  <Fact label="Records waiting">
                    {unsealed === 0 ? "None" : unsealed.toLocaleString("en-US")}
                  </Fact>
                </Facts>
                <Fingerprint label="Hash" value={checkpoint.hash} />
              </CardBody>
              <CardFooter>
                <SaveTextButton text={checkpoint.jws} name={`outlay-checkpoint-${checkpoint.block}.jws`}>
                  Download checkpoint
                </SaveTextButton>
              </CardFooter>
            </>
          ) : (
            <EmptyState compact icon={Link2} title="Nothing is sealed yet">
              The chain starts with the first payment or change.
            </EmptyState>
          )
        }
      </Loaded>
    </Card>
  );
}
