import * as api from "@/lib/contracts/x402";
import { removeNetwork, setNetwork } from "@/lib/features/x402/treasury";
import { route } from "@/lib/http/route";

export const PUT = route(api.setX402Network, ({ caller, params, body }) =>
  setNetwork(caller, params.network, body.rpcUrl),
);
export const DELETE = route(api.removeX402Network, ({ caller, params }) =>
  removeNetwork(caller, params.network),
);
