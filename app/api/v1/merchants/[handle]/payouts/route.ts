import * as api from "@/lib/contracts/merchants";
import { listPayouts, recordPayout } from "@/lib/features/merchants/payouts";
import { onMerchant } from "@/lib/http/actions";
import { route } from "@/lib/http/route";

export const GET = route(api.listPayouts, ({ params, query }) => listPayouts(params.handle, query));
export const POST = route(api.recordPayout, (call) => recordPayout(onMerchant(call), call.body));
