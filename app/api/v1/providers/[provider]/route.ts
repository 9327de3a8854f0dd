import { removeProvider, setProvider } from "@/lib/contracts/providers";
import { deleteProvider, requireProviderName, saveProvider } from "@/lib/features/providers/provider-keys";
import { route } from "@/lib/http/route";

export const PUT = route(setProvider, ({ params, body, caller }) =>
  saveProvider(requireProviderName(params.provider), body, caller),
);
export const DELETE = route(removeProvider, ({ params, caller }) =>
  deleteProvider(requireProviderName(params.provider), caller),
);
