import * as api from "@/lib/contracts/merchants";
import { editMerchant } from "@/lib/features/merchants/change-merchants";
import { getMerchant } from "@/lib/features/merchants/read-merchants";
import { onMerchant } from "@/lib/http/actions";
import { route } from "@/lib/http/route";

export const GET = route(api.getMerchant, ({ params }) => getMerchant(params.handle));
export const PATCH = route(api.editMerchant, (call) => editMerchant(onMerchant(call), call.body.url));
