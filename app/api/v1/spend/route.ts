import { getSpend } from "@/lib/contracts/insights";
import { readSeries } from "@/lib/features/spend/read-series";
import { route } from "@/lib/http/route";

export const GET = route(getSpend, ({ query }) => readSeries(query));
