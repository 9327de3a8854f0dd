import * as api from "@/lib/contracts/insights";
import { exportDecisions } from "@/lib/features/decisions/export-decisions";
import { route } from "@/lib/http/route";
import { now } from "@/lib/platform/clock";

export const GET = route(api.exportDecisions, async ({ query, requestId }) => {
  const name = `outlay-ledger-${now().toISOString().slice(0, 10)}.csv`;
  return new Response(await exportDecisions(query), {
    headers: {
      "content-type": "text/csv; charset=utf-8",
      "content-disposition": `attachment; filename="${name}"`,
      "cache-control": "no-store",
      "x-content-type-options": "nosniff",
      "x-request-id": requestId,
    },
  });
});
