import { listModelPrices } from "@/lib/contracts/providers";
import { findPriceOverrides } from "@/lib/features/providers/price-overrides";
import { requireProviderName } from "@/lib/features/providers/provider-keys";
import { route } from "@/lib/http/route";

export const GET = route(listModelPrices, async ({ params }) => ({
  data: await findPriceOverrides(requireProviderName(params.provider)),
  nextCursor: null,
}));
