import * as api from "@/lib/contracts/x402";
import { removeTreasury, setTreasury } from "@/lib/features/x402/treasury";
import { route } from "@/lib/http/route";

export const PUT = route(api.setX402Treasury, ({ caller, body }) => setTreasury(caller, body.privateKey));
export const DELETE = route(api.removeX402Treasury, ({ caller }) => removeTreasury(caller));
