import * as api from "@/lib/contracts/merchants";
import { createMerchant } from "@/lib/features/merchants/change-merchants";
import { listMerchants } from "@/lib/features/merchants/read-merchants";
import { route } from "@/lib/http/route";

export const GET = route(api.listMerchants, ({ query }) => listMerchants(query));
export const POST = route(api.createMerchant, ({ caller, body }) => createMerchant(caller, body));
