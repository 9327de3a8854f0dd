import { countResponseTokens } from "@/lib/contracts/gateway";
import { freeRoute } from "@/lib/http/gateway-route";

export const POST = freeRoute(countResponseTokens);
