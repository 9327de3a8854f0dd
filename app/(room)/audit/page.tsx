import { createLoader, type SearchParams } from "nuqs/server";
import { GET as audit } from "@/app/api/v1/audit/route";
import { AUDIT_FILTERS } from "@/components/audit/audit-filters";
import { AuditLog } from "@/components/audit/audit-log";
import { PageHeader } from "@/components/ui/page-header";
import { listAuditRecords } from "@/lib/contracts/installation";
import { pages, Prefetch } from "../prefetch";

export const metadata = { title: "Audit log" };

const loadFilters = createLoader(AUDIT_FILTERS);

export default async function AuditPage({ searchParams }: { searchParams: Promise<SearchParams> }) {
  return (
    <Prefetch reads={[pages(listAuditRecords, audit, { query: await loadFilters(searchParams) })]}>
      <PageHeader title="Audit log" description="Who changed what, and when." />
      <AuditLog />
    </Prefetch>
  );
}
