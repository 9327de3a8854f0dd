import { getOpenAiModel } from "@/lib/contracts/gateway";
import { freeRoute } from "@/lib/http/gateway-route";

export const GET = freeRoute(getOpenAiModel);
