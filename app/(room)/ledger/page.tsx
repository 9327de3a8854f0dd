import { createLoader, type SearchParams } from "nuqs/server";
import { GET as decisions } from "@/app/api/v1/decisions/route";
import { readPreferences } from "@/app/read-preferences";
import { ExportButton, Ledger } from "@/components/ledger/ledger";
import { LEDGER_FILTERS, toDecisionFilter } from "@/components/ledger/ledger-filters";
import { PageHeader } from "@/components/ui/page-header";
import { listDecisions } from "@/lib/contracts/decisions";
import { pages, Prefetch } from "../prefetch";

export const metadata = { title: "Ledger" };

const loadFilters = createLoader(LEDGER_FILTERS);

export default async function LedgerPage({ searchParams }: { searchParams: Promise<SearchParams> }) {
  const query = toDecisionFilter(await loadFilters(searchParams), (await readPreferences()).timeZone);
  return (
    <Prefetch reads={[pages(listDecisions, decisions, { query })]}>
      <PageHeader
        title="Ledger"
        description="Every attempt to pay, newest first."
        actions={<ExportButton />}
      />
      <Ledger />
    </Prefetch>
  );
}
