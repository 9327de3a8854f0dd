import { listPastPayments } from "@/lib/contracts/insights";
import { readPastPaymentsFor } from "@/lib/features/spend/read-past-payments";
import { route } from "@/lib/http/route";

export const GET = route(listPastPayments, async ({ query }) => ({
  data: await readPastPaymentsFor(query.decisions),
}));
