import { createChatCompletion } from "@/lib/contracts/gateway";
import { chatCompletions } from "@/lib/features/gateway/endpoints/chat-completions";
import { meteredRoute } from "@/lib/http/gateway-route";

export const POST = meteredRoute(createChatCompletion, chatCompletions);
