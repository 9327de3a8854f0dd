import * as api from "@/lib/contracts/x402";
import { getSettings } from "@/lib/features/x402/treasury";
import { route } from "@/lib/http/route";

export const GET = route(api.getX402Settings, getSettings);
