// The `iou` scheme for a stock x402 seller, with Outlay as its facilitator.
import type { FacilitatorClient } from "@x402/core/server";
import type { AssetAmount, PaymentRequirements, Price, SchemeNetworkServer } from "@x402/core/types";
import { IOU_ASSET, IOU_DECIMALS, toIouUnits } from "../core/envelope.js";
import { UsageError } from "../core/errors.js";
import type { OutlayMerchant } from "../selling/merchant-client.js";

const DOLLARS = /^\$?\s*(\d*(?:\.\d{1,9})?)\s*(?:USD)?$/i;

export class IouServerScheme implements SchemeNetworkServer {
  readonly scheme = "iou";
  readonly defaultAssetTransferMethod = "default";
  /** Settling comes before the handler, so that copies of one IOU cannot each get work done. */
  readonly paymentFlows = { default: { supported: ["upfront"], default: "upfront" } } as const;

  parsePrice(price: Price): Promise<AssetAmount> {
    const amount = unitsOf(price);
    if (/^[1-9]\d*$/.test(amount)) return Promise.resolve({ amount, asset: IOU_ASSET });
    const problem = `price must be US dollars above zero, with up to ${IOU_DECIMALS} places, such as "$0.05"`;
    return Promise.reject(new UsageError(`${problem}, not ${JSON.stringify(price)}.`));
  }

  getAssetDecimals(): number {
    return IOU_DECIMALS;
  }

  enhancePaymentRequirements(requirements: PaymentRequirements): Promise<PaymentRequirements> {
    return Promise.resolve(requirements);
  }

  /** A handler that fails costs nothing. */
  settleOnCancel({ requirements }: { requirements: unknown }): PaymentRequirements {
    return { ...(requirements as PaymentRequirements), amount: "0", extra: { void: true } };
  }
}

/** Gives text that is no number where the price cannot be read. */
function unitsOf(price: Price): string {
  if (typeof price === "object") return price.asset === IOU_ASSET ? price.amount : "";
  const dollars = DOLLARS.exec(typeof price === "number" ? price.toFixed(IOU_DECIMALS) : price.trim())?.[1];
  return dollars ? toIouUnits(dollars) : "";
}

/** Outlay's facilitator, reached with the merchant's key. */
export function outlayFacilitator({ transport }: OutlayMerchant): FacilitatorClient {
  return {
    getSupported: () => transport.request({ method: "GET", path: "/x402/facilitator/supported" }),
    verify: (paymentPayload, paymentRequirements) =>
      transport.request({
        method: "POST",
        path: "/x402/facilitator/verify",
        body: { paymentPayload, paymentRequirements },
        repeatable: true,
      }),
    settle: (paymentPayload, paymentRequirements) =>
      transport.request({
        method: "POST",
        path: "/x402/facilitator/settle",
        body: { paymentPayload, paymentRequirements },
        movesMoney: true,
      }),
  };
}
