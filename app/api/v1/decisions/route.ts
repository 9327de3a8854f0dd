import * as api from "@/lib/contracts/decisions";
import { listDecisions } from "@/lib/features/decisions/read-decisions";
import { route } from "@/lib/http/route";

export const GET = route(api.listDecisions, ({ caller, query }) => listDecisions(caller, query));
