import { createModelResponse } from "@/lib/contracts/gateway";
import { responses } from "@/lib/features/gateway/endpoints/responses";
import { meteredRoute } from "@/lib/http/gateway-route";

export const POST = meteredRoute(createModelResponse, responses);
