import * as api from "@/lib/contracts/x402";
import { SUPPORTED } from "@/lib/features/x402/facilitator";
import { route } from "@/lib/http/route";

export const GET = route(api.listFacilitatorKinds, () => SUPPORTED);
