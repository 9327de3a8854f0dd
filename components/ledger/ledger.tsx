"use client";

import { BookText, Download } from "lucide-react";
import { useQueryStates } from "nuqs";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { LoadedList } from "@/components/ui/loaded";
import { EmptyState } from "@/components/ui/states";
import { urlOf } from "@/lib/client/call";
import { usePages } from "@/lib/client/use-operation";
import { usePreferences } from "@/lib/client/use-preferences";
import { useSettled } from "@/lib/client/use-settled";
import { listDecisions } from "@/lib/contracts/decisions";
import { exportDecisions } from "@/lib/contracts/insights";
import { DecisionsTable } from "./decisions-table";
import { LEDGER_FILTERS, toDecisionFilter } from "./ledger-filters";
import { LedgerToolbar } from "./ledger-toolbar";

function useLedgerFilters(agent: string | undefined) {
  const [filters, setFilters] = useQueryStates(LEDGER_FILTERS);
  const query = toDecisionFilter({ ...filters, agent: agent ?? filters.agent }, usePreferences().timeZone);
  return { filters, setFilters, query };
}

/** Downloads what the filters let through, on every page of it. */
export function ExportButton({ agent }: { agent?: string }) {
  const { query } = useLedgerFilters(agent);
  return (
    <Button asChild>
      <a href={urlOf(exportDecisions, { query })} download>
        <Download aria-hidden /> Export CSV
      </a>
    </Button>
  );
}

/** Every attempt that the URL's filters let through; with `agent`, only that agent's. */
export function Ledger({ agent }: { agent?: string }) {
  const { filters, setFilters, query } = useLedgerFilters(agent);
  const decisions = usePages(listDecisions, { query: useSettled(query) }, { keepPrevious: true });
  return (
    <Card title={agent && "Ledger"} actions={<ExportButton agent={agent} />}>
      <LedgerToolbar filters={filters} onChange={(change) => void setFilters(change)} choosesAgent={!agent} />
      <LoadedList
        query={decisions}
        onClearFilters={Object.values(filters).some(Boolean) && (() => void setFilters(null))}
        empty={
          <EmptyState icon={BookText} title="No payments yet">
            Every attempt is recorded here, whether it is approved, queued or rejected.
          </EmptyState>
        }
      >
        {(rows) => <DecisionsTable decisions={rows} showsAgent={!agent} />}
      </LoadedList>
    </Card>
  );
}
