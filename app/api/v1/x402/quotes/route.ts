import * as api from "@/lib/contracts/x402";
import { quoteChallenge } from "@/lib/features/x402/pay-challenge";
import { route } from "@/lib/http/route";

export const POST = route(api.quoteX402Payment, ({ body }) => quoteChallenge(body));
