import * as api from "@/lib/contracts/merchants";
import { listPrepaidBalances } from "@/lib/features/merchants/read-merchants";
import { route } from "@/lib/http/route";

export const GET = route(api.listPrepaidBalances, ({ caller, query }) => listPrepaidBalances(caller, query));
