import { removeModelPrice, setModelPrice } from "@/lib/contracts/providers";
import { deletePriceOverride, savePriceOverride } from "@/lib/features/providers/price-overrides";
import { requireProviderName } from "@/lib/features/providers/provider-keys";
import { route } from "@/lib/http/route";

export const PUT = route(setModelPrice, ({ params, body, caller }) =>
  savePriceOverride(requireProviderName(params.provider), params.model, body, caller),
);
export const DELETE = route(removeModelPrice, ({ params, caller }) =>
  deletePriceOverride(requireProviderName(params.provider), params.model, caller),
);
