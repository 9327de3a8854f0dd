import { OutlayMerchant, requirePayment } from "@outlay/sdk/selling";
import { IOU_NETWORK, IouServerScheme, outlayFacilitator } from "@outlay/sdk/x402";
import { paymentMiddleware, x402ResourceServer } from "@x402/express";
import express from "express";
import { createMerchant, serve } from "./merchants";
import type { Outlay } from "./outlay";

/** One seller with every kind of answer, for clients in other languages. Gives its address. */
export async function startMixedSeller(outlay: Outlay) {
  const shop = await createMerchant(outlay);
  const merchant = new OutlayMerchant({ ...shop.sdk, minimumPayment: "0.50" });
  const server = new x402ResourceServer(outlayFacilitator(merchant)).register(
    IOU_NETWORK,
    new IouServerScheme(),
  );
  const accepts = { scheme: "iou", price: "$0.25", network: IOU_NETWORK, payTo: shop.account } as const;

  const app = express().use(express.text({ type: () => true }));
  app.use(
    paymentMiddleware(
      { "POST /iou": { accepts }, "POST /report": { accepts }, "POST /moved": { accepts } },
      server,
    ),
  );
  app.post(["/iou", "/report"], (request, response) => response.send(`Report on ${request.body}`));
  app.post("/moved", (_request, response) => response.redirect(307, "/iou"));
  app.post("/refuse", (request, response) => response.status(402).send(request.body));
  app.post("/prepaid", merchant.express(), async (_request, response) =>
    response.json(await requirePayment({ price: "0.05" })),
  );
  return serve(app);
}
