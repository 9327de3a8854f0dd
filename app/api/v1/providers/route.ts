import { listProviders } from "@/lib/contracts/providers";
import { findProviders } from "@/lib/features/providers/provider-keys";
import { route } from "@/lib/http/route";

export const GET = route(listProviders, async () => ({ data: await findProviders(), nextCursor: null }));
