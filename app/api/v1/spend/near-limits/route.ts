import { listNearLimits } from "@/lib/contracts/insights";
import { findNearLimits } from "@/lib/features/spend/find-near-limits";
import { route } from "@/lib/http/route";

export const GET = route(listNearLimits, async ({ query }) => ({ data: await findNearLimits(query) }));
