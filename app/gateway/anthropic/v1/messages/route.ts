import { createMessage } from "@/lib/contracts/gateway";
import { messages } from "@/lib/features/gateway/endpoints/messages";
import { meteredRoute } from "@/lib/http/gateway-route";

export const POST = meteredRoute(createMessage, messages);
