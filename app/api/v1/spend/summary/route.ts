import { getSpendSummary } from "@/lib/contracts/insights";
import { readSummary } from "@/lib/features/spend/read-summary";
import { route } from "@/lib/http/route";

export const GET = route(getSpendSummary, ({ query }) => readSummary(query));
