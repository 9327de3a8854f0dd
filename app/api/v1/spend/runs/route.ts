import { listSpendByRun } from "@/lib/contracts/insights";
import { splitByRun } from "@/lib/features/spend/split-spend";
import { route } from "@/lib/http/route";

export const GET = route(listSpendByRun, ({ query }) => splitByRun(query));
