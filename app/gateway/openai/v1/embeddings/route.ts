import { createEmbeddings } from "@/lib/contracts/gateway";
import { embeddings } from "@/lib/features/gateway/endpoints/embeddings";
import { meteredRoute } from "@/lib/http/gateway-route";

export const POST = meteredRoute(createEmbeddings, embeddings);
