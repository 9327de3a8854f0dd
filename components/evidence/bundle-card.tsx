"use client";

import { Download } from "lucide-react";
import { useQueryStates } from "nuqs";
import { Button } from "@/components/ui/button";
import { Card, CardBody } from "@/components/ui/card";
import { CodeSnippet } from "@/components/ui/code-snippet";
import { DayRange } from "@/components/ui/day-range";
import { boundsOfDays, parseAsDay } from "@/lib/client/calendar-days";
import { urlOf } from "@/lib/client/call";
import { usePreferences } from "@/lib/client/use-preferences";
import { downloadBundle } from "@/lib/contracts/evidence";

const DAYS = { from: parseAsDay, until: parseAsDay };

export function BundleCard() {
  const [{ from, until }, setDays] = useQueryStates(DAYS);
  const { timeZone } = usePreferences();

  return (
    <Card
      title="Evidence bundle"
      description="The records of a range of days, with the checkpoints that seal them."
    >
      <CardBody>
        <div className="flex flex-col gap-1.5">
          <div className="flex flex-wrap items-center gap-3">
            <DayRange from={from} until={until} onChange={(days) => void setDays(days)} />
            <Button variant="primary" asChild>
              <a href={urlOf(downloadBundle, { query: boundsOfDays(from, until, timeZone) })} download>
                <Download aria-hidden />
                Download bundle
              </a>
            </Button>
          </div>
          <p className="text-xs text-muted">Days are in {timeZone}. Leave both empty for everything.</p>
        </div>
        <div className="flex flex-col gap-1.5">
          <p className="text-muted">
            Anyone with the public key can check it, with no access to this server:
          </p>
          <CodeSnippet label="the command" code="outlay verify BUNDLE.jsonl --key jwks.json" />
        </div>
      </CardBody>
    </Card>
  );
}
