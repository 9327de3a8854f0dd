// Outlay as the wallet of the stock @x402/fetch client.
import { AsyncLocalStorage } from "node:async_hooks";
import type { x402Client } from "@x402/core/client";
import type {
  Network,
  PaymentPayloadResult,
  PaymentRequirements,
  SchemeNetworkClient,
} from "@x402/core/types";
import type { Outlay } from "../agent/agent-client.js";
import { decodeHeader, IOU_DECIMALS, IOU_NETWORK } from "../core/envelope.js";
import { UsageError } from "../core/errors.js";
import { LostAnswers, nameCall, type PaymentKey } from "../paying/lost-answers.js";
import type { PayingOptions } from "../paying/options.js";
import { payX402 } from "../paying/pay-x402.js";

const USDC_DECIMALS = 6;
const V1_NETWORKS = ["base", "base-sepolia", "ethereum", "avalanche", "polygon"];

/** What the stock client does not tell a scheme, or loses on the way back. */
interface GuardedCall {
  /** Where the challenge really came from. */
  url: string;
  key: PaymentKey;
  paid?: boolean;
  error?: unknown;
}

const calls = new AsyncLocalStorage<GuardedCall>();

type SchemeOptions = Omit<PayingOptions, "maxPrice">;

/** Has Outlay decide and sign. It holds no key of its own. */
export class OutlayClientScheme implements SchemeNetworkClient {
  constructor(
    readonly scheme: "exact" | "iou",
    private readonly outlay: Outlay,
    private readonly options: SchemeOptions = {},
  ) {}

  /** The client refuses an asset that its scheme does not know. Outlay refuses all but its own table's. */
  readonly findDefaultAsset = (asset: string) =>
    this.scheme === "iou"
      ? { asset, decimals: IOU_DECIMALS, symbol: "USD" }
      : { asset, decimals: USDC_DECIMALS, symbol: "USDC" };

  async createPaymentPayload(
    x402Version: number,
    requirements: PaymentRequirements,
  ): Promise<PaymentPayloadResult> {
    const call = calls.getStore();
    // Without the guard, only the seller could say which host is being paid.
    if (!call)
      throw new UsageError(
        "Build the paying fetch inside guardX402Fetch, which tells Outlay the seller's host.",
      );
    const { url, key } = call;
    try {
      const challenge = { x402Version, accepts: [requirements] };
      const { header } = await payX402(this.outlay, this.options, {
        challenge,
        url,
        resource: url,
        key,
      });
      return decodeHeader(header.value) as PaymentPayloadResult;
    } catch (error) {
      call.error = error;
      throw error;
    }
  }
}

/** Registers `exact`, in both versions, and `iou`. The client's own spend controls still apply. */
export function registerOutlaySchemes(
  client: x402Client,
  outlay: Outlay,
  options?: SchemeOptions,
): x402Client {
  const exact = new OutlayClientScheme("exact", outlay, options);
  for (const network of V1_NETWORKS) client.registerV1(network as Network, exact);
  return client
    .register("eip155:*", exact)
    .register(IOU_NETWORK, new OutlayClientScheme("iou", outlay, options));
}

/**
 * Goes around `wrapFetchWithPayment`, which by itself carries a payment through redirects, signs anew after a
 * lost answer, and turns typed errors into plain ones.
 */
export function guardX402Fetch(
  wrap: (guarded: typeof fetch) => typeof fetch,
  reach: typeof fetch = (input, init) => fetch(input, init),
): typeof fetch {
  const lost = new LostAnswers();
  const paying = wrap(async (input, init) => {
    const request = new Request(input, init);
    const call = calls.getStore();
    if (!request.headers.has("payment-signature") && !request.headers.has("x-payment")) {
      const response = await reach(request);
      // The stock client sends its payment to the first address, which is not the one that asked for it.
      if (response.status === 402 && response.redirected)
        throw new UsageError(
          `${request.url} redirects to ${response.url}, which asks for payment. Call that instead.`,
        );
      return response;
    }
    if (call) call.paid = true;
    return reach(new Request(request, { redirect: "manual" }));
  });

  return async (input, init) => {
    const request = new Request(input, init);
    const name = await nameCall(request, await request.clone().arrayBuffer());
    const call: GuardedCall = { url: request.url, key: lost.keyFor(name) };
    try {
      return await calls.run(call, () => paying(request));
    } catch (error) {
      if (call.paid) lost.keep(name, call.key);
      throw call.error ?? error;
    }
  };
}
