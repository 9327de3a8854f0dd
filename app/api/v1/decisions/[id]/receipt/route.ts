import * as api from "@/lib/contracts/evidence";
import { signReceipt } from "@/lib/features/evidence/sign-receipt";
import { route } from "@/lib/http/route";

export const GET = route(api.getReceipt, ({ caller, params }) => signReceipt(caller, params.id));
