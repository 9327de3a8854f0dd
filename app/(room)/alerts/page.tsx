import { createLoader, type SearchParams } from "nuqs/server";
import { GET as alerts } from "@/app/api/v1/alerts/route";
import { ALERT_FILTERS, toAlertQuery } from "@/components/alerts/alert-filters";
import { AlertsScreen } from "@/components/alerts/alerts-screen";
import { listAlerts } from "@/lib/contracts/alerts";
import { pages, Prefetch } from "../prefetch";

export const metadata = { title: "Alerts" };

const loadFilters = createLoader(ALERT_FILTERS);

export default async function AlertsPage({ searchParams }: { searchParams: Promise<SearchParams> }) {
  const query = toAlertQuery(await loadFilters(searchParams));
  return (
    <Prefetch reads={[pages(listAlerts, alerts, { query })]}>
      <AlertsScreen />
    </Prefetch>
  );
}
