"use client";

import { BellOff } from "lucide-react";
import Link from "next/link";
import { Card } from "@/components/ui/card";
import { Loaded } from "@/components/ui/loaded";
import { EmptyState } from "@/components/ui/states";
import { useOperation } from "@/lib/client/use-operation";
import { listAlerts } from "@/lib/contracts/alerts";
import { alertsHref, openAlerts } from "./alert-filters";
import { AlertLines } from "./alert-lines";

/** The newest open alerts, of one agent or of all. */
export function OpenAlertsCard({ agent, className }: { agent?: string; className?: string }) {
  const query = useOperation(listAlerts, openAlerts(agent));
  return (
    <Card
      title="Open alerts"
      className={className}
      actions={
        <Link href={agent ? alertsHref(agent) : "/alerts"} className="quiet-link font-medium text-accent">
          {query.data?.nextCursor ? "See more" : "See all"}
        </Link>
      }
    >
      <Loaded query={query}>
        {({ data }) =>
          data.length > 0 ? (
            <AlertLines alerts={data} />
          ) : (
            <EmptyState compact icon={BellOff} title="No open alerts" />
          )
        }
      </Loaded>
    </Card>
  );
}
