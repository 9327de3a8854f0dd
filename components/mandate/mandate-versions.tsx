"use client";

import { History } from "lucide-react";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { LoadedList } from "@/components/ui/loaded";
import { EmptyState } from "@/components/ui/states";
import { DateTime } from "@/components/ui/time";
import { usePages } from "@/lib/client/use-operation";
import { listMandateVersions } from "@/lib/contracts/agents";
import { MandateChanges } from "./mandate-changes";

export function MandateVersions({ handle }: { handle: string }) {
  const versions = usePages(listMandateVersions, { params: { handle } });
  return (
    <Card
      title="Versions"
      description="Every edit is kept, and each decision names the version that gave it."
    >
      <LoadedList query={versions} empty={<EmptyState compact icon={History} title="No mandate yet" />}>
        {(rows) => (
          <ol className="divide-y">
            {rows.map(({ version, mandate, by, createdAt }, index) => (
              <li
                key={version}
                className="grid gap-x-8 gap-y-1.5 px-4 py-3 md:grid-cols-[13rem_minmax(0,1fr)]"
              >
                <div>
                  <p className="flex items-center gap-2 font-medium">
                    Version {version} {index === 0 && <Badge tone="accent">In force</Badge>}
                  </p>
                  <p className="text-xs wrap-anywhere text-muted">
                    <DateTime time={createdAt} /> by {by.name}
                  </p>
                </div>
                <MandateChanges before={rows[index + 1]?.mandate ?? null} after={mandate} />
              </li>
            ))}
          </ol>
        )}
      </LoadedList>
    </Card>
  );
}
