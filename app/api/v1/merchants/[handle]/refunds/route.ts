import * as api from "@/lib/contracts/merchants";
import { refundPrepaidBalance } from "@/lib/features/merchants/refund-prepaid-balance";
import { onMerchant } from "@/lib/http/actions";
import { route } from "@/lib/http/route";

export const POST = route(api.refundPrepaidBalance, (call) =>
  refundPrepaidBalance(onMerchant(call), call.body),
);
