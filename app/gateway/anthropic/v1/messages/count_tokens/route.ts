import { countMessageTokens } from "@/lib/contracts/gateway";
import { freeRoute } from "@/lib/http/gateway-route";

export const POST = freeRoute(countMessageTokens);
