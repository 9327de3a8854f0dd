import { createLoader, type SearchParams } from "nuqs/server";
import { GET as agents } from "@/app/api/v1/agents/route";
import { GET as alerts } from "@/app/api/v1/alerts/route";
import { GET as decisions } from "@/app/api/v1/decisions/route";
import { GET as spend } from "@/app/api/v1/spend/route";
import { GET as summary } from "@/app/api/v1/spend/summary/route";
import { readPreferences } from "@/app/read-preferences";
import { openAlerts } from "@/components/alerts/alert-filters";
import { RANGE_PARAMS, toRangeQuery } from "@/components/charts/spend-range";
import { OverviewScreen } from "@/components/overview/overview-screen";
import { LATEST_DECISIONS, WHOLE_LIST } from "@/lib/client/shared-reads";
import { listAgents } from "@/lib/contracts/agents";
import { listAlerts } from "@/lib/contracts/alerts";
import { listDecisions } from "@/lib/contracts/decisions";
import { getSpend, getSpendSummary } from "@/lib/contracts/insights";
import { one, pages, Prefetch } from "./prefetch";

export const metadata = { title: "Overview" };

const loadRange = createLoader(RANGE_PARAMS);

export default async function OverviewPage({ searchParams }: { searchParams: Promise<SearchParams> }) {
  const { timeZone } = await readPreferences();
  const reads = [
    pages(listAgents, agents, WHOLE_LIST),
    one(getSpendSummary, summary, { query: { timeZone } }),
    one(getSpend, spend, { query: toRangeQuery(await loadRange(searchParams), timeZone) }),
    one(listAlerts, alerts, openAlerts()),
    one(listDecisions, decisions, LATEST_DECISIONS),
  ];
  return (
    <Prefetch reads={reads}>
      <OverviewScreen />
    </Prefetch>
  );
}
