import * as api from "@/lib/contracts/charges";
import { voidCharge } from "@/lib/features/charges/void-charge";
import { route } from "@/lib/http/route";

export const POST = route(api.voidCharge, ({ caller, params }) => voidCharge(caller, params.id));
