import * as api from "@/lib/contracts/insights";
import { exportDecisions } from "@/lib/features/decisions/export-decisions";
import { downloadHeaders } from "@/lib/http/download";
import { route } from "@/lib/http/route";
import { now } from "@/lib/platform/clock";

export const GET = route(api.exportDecisions, async ({ query, requestId }) => {
  const name = `outlay-ledger-${now().toISOString().slice(0, 10)}.csv`;
  return new Response(await exportDecisions(query), {
    headers: downloadHeaders(name, "text/csv", requestId),
  });
});
