import { listSpendByCounterparty } from "@/lib/contracts/insights";
import { splitByCounterparty } from "@/lib/features/spend/split-spend";
import { route } from "@/lib/http/route";

export const GET = route(listSpendByCounterparty, ({ query }) => splitByCounterparty(query));
