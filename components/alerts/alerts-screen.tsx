"use client";

import { BellOff, CheckCheck } from "lucide-react";
import { useQueryStates } from "nuqs";
import { toast } from "sonner";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Select } from "@/components/ui/field";
import { LoadedList } from "@/components/ui/loaded";
import { PageHeader } from "@/components/ui/page-header";
import { EmptyState } from "@/components/ui/states";
import { Segmented } from "@/components/ui/tabs";
import { useAction } from "@/lib/client/use-action";
import { useAgents } from "@/lib/client/use-agents";
import { usePages } from "@/lib/client/use-operation";
import { useHasRole } from "@/lib/client/viewer";
import { plural } from "@/lib/client/wording";
import { acknowledgeAlerts, listAlerts } from "@/lib/contracts/alerts";
import { ALERT_TYPES } from "@/lib/domain/alerts";
import { ALERT_FILTERS, toAlertQuery } from "./alert-filters";
import { ALERT_KINDS, AlertLines } from "./alert-lines";

const STATUSES = [
  { value: "open", label: "Open" },
  { value: "acknowledged", label: "Acknowledged" },
  { value: "all", label: "All" },
] as const;

const EMPTY_TITLES = { open: "No open alerts", acknowledged: "No acknowledged alerts", all: "No alerts yet" };
const SELECT = "max-sm:flex-1 sm:max-w-52";

export function AlertsScreen() {
  const [filters, setFilters] = useQueryStates(ALERT_FILTERS);
  const { status, type, agent } = filters;
  const alerts = usePages(listAlerts, { query: toAlertQuery(filters) });
  const known = (useAgents().data ?? []).map(({ handle }) => handle);
  const handles = [...new Set(agent ? [agent, ...known] : known)].sort();

  const newestOpen = alerts.data?.find(({ acknowledgedAt }) => acknowledgedAt === null);
  const acknowledge = useAction(acknowledgeAlerts, {
    toastErrors: true,
    onSuccess: ({ acknowledged }) => toast.success(`Acknowledged ${plural(acknowledged, "alert")}`),
  });
  const acknowledgeAll = useHasRole("reviewer") && newestOpen && (
    <Button
      busy={acknowledge.busy}
      onClick={() =>
        acknowledge.run({
          body: { type: type ?? undefined, agent: agent ?? undefined, through: newestOpen.id },
        })
      }
    >
      <CheckCheck aria-hidden /> Acknowledge {type || agent ? "these" : "all"}
    </Button>
  );

  return (
    <>
      <PageHeader
        title="Alerts"
        description="Low balances, limits that are filling up, and spend spikes."
        actions={acknowledgeAll}
      />
      <Card>
        <div role="search" className="flex flex-wrap gap-2 border-b p-3">
          <Segmented
            label="Status"
            className="max-sm:w-full"
            options={STATUSES}
            value={status}
            onValueChange={(next) => void setFilters({ status: next })}
          />
          <Select
            aria-label="Kind of alert"
            className={SELECT}
            value={type ?? ""}
            onChange={(event) => void setFilters({ type: ALERT_FILTERS.type.parse(event.target.value) })}
          >
            <option value="">Any kind</option>
            {ALERT_TYPES.map((kind) => (
              <option key={kind} value={kind}>
                {ALERT_KINDS[kind].label}
              </option>
            ))}
          </Select>
          <Select
            aria-label="Agent"
            className={SELECT}
            value={agent ?? ""}
            onChange={(event) => void setFilters({ agent: event.target.value || null })}
          >
            <option value="">Any agent</option>
            {handles.map((handle) => (
              <option key={handle}>{handle}</option>
            ))}
          </Select>
        </div>
        <LoadedList
          query={alerts}
          onClearFilters={Boolean(type || agent) && (() => void setFilters({ type: null, agent: null }))}
          empty={
            <EmptyState icon={BellOff} title={EMPTY_TITLES[status]}>
              Each agent has its own alert rules, on its page under Alerts.
            </EmptyState>
          }
        >
          {(rows) => <AlertLines alerts={rows} />}
        </LoadedList>
      </Card>
    </>
  );
}
