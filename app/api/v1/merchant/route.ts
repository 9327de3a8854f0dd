import * as api from "@/lib/contracts/merchants";
import { getMerchant } from "@/lib/features/merchants/read-merchants";
import { route } from "@/lib/http/route";

export const GET = route(api.getOwnMerchant, ({ caller }) => getMerchant(caller.name));
