import * as api from "@/lib/contracts/merchants";
import { rotateMerchantKey } from "@/lib/features/merchants/change-merchants";
import { onMerchant } from "@/lib/http/actions";
import { route } from "@/lib/http/route";

export const POST = route(api.rotateMerchantKey, (call) =>
  rotateMerchantKey(onMerchant(call), call.body.graceSeconds),
);
