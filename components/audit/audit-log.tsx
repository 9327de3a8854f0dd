"use client";

import { History } from "lucide-react";
import { useQueryStates } from "nuqs";
import { Card } from "@/components/ui/card";
import { SearchInput, Select } from "@/components/ui/field";
import { FilterChip } from "@/components/ui/filter-chip";
import { LoadedList } from "@/components/ui/loaded";
import { EmptyState } from "@/components/ui/states";
import { useAgents } from "@/lib/client/use-agents";
import { usePages } from "@/lib/client/use-operation";
import { useSettled } from "@/lib/client/use-settled";
import { listAuditRecords } from "@/lib/contracts/installation";
import { agentAccount } from "@/lib/domain/names";
import { AUDIT_FILTERS } from "./audit-filters";
import { AuditTable } from "./audit-table";

/** Each is the start of the actions that it stands for. */
const AREAS: Record<string, string> = {
  "agent.": "Agents",
  "mandate.": "Mandates",
  "decision.": "Reviews and refunds",
  alert: "Alerts",
  "controls.": "Emergency controls",
  "user.": "Users and sign-ins",
  "admin_key.": "Admin keys",
  "notification_channel.": "Notifications",
  "webhook.": "Webhooks",
  "provider.": "Providers",
  "merchant.": "Merchants",
  "directory.": "Directory",
  "signing_key.": "Signing keys",
  "x402.": "x402",
};

export function AuditLog() {
  const [filters, setFilters] = useQueryStates(AUDIT_FILTERS);
  const { by, action, target } = filters;
  const records = usePages(
    listAuditRecords,
    { query: useSettled({ by: by?.trim(), action, target }) },
    { keepPrevious: true },
  );
  const handles = (useAgents().data ?? []).map(({ handle }) => handle).sort();
  const isAgent = target?.startsWith("agent:");
  const select = "max-sm:flex-1 sm:max-w-52";

  return (
    <Card>
      <div role="search" className="flex flex-wrap gap-2 border-b p-3">
        <SearchInput
          aria-label="Search by who"
          placeholder="Search by email or key name"
          className="w-full sm:w-72"
          value={by ?? ""}
          onChange={(event) => void setFilters({ by: event.target.value || null })}
        />
        <Select
          aria-label="Kind of change"
          className={select}
          value={action ?? ""}
          onChange={(event) => void setFilters({ action: event.target.value || null })}
        >
          <option value="">Any change</option>
          {Object.entries({ ...(action && { [action]: action }), ...AREAS }).map(([start, name]) => (
            <option key={start} value={start}>
              {name}
            </option>
          ))}
        </Select>
        <Select
          aria-label="Agent"
          className={select}
          value={target ?? ""}
          onChange={(event) => void setFilters({ target: event.target.value || null })}
        >
          <option value="">Any agent</option>
          {handles.map((handle) => (
            <option key={handle} value={agentAccount(handle)}>
              {handle}
            </option>
          ))}
        </Select>
        {target && !isAgent && (
          <FilterChip label="Target" value={target} onRemove={() => void setFilters({ target: null })} />
        )}
      </div>
      <LoadedList
        query={records}
        onClearFilters={Object.values(filters).some(Boolean) && (() => void setFilters(null))}
        empty={
          <EmptyState icon={History} title="Nothing has changed yet">
            Each change is recorded here, with who made it.
          </EmptyState>
        }
      >
        {(rows) => <AuditTable records={rows} />}
      </LoadedList>
    </Card>
  );
}
