import { Webhook } from "standardwebhooks";
import { expect } from "vitest";
import type { Outlay } from "./outlay";
import { type Received, startReceiver } from "./receiver";

/** Checks a request with the reference verifier, and returns its event. */
export const verify = (secret: string, { body, headers }: Received) =>
  new Webhook(secret).verify(body, headers);

/** A webhook that points at a receiver of its own. */
export async function addWebhook(outlay: Outlay, respond?: Parameters<typeof startReceiver>[0], fields = {}) {
  const receiver = await startReceiver(respond);
  const created = await outlay.admin.post("/webhooks", { url: `${receiver.url}/hook`, ...fields });
  expect(created.status).toBe(201);
  const { id, secret } = created.body as { id: string; secret: string };
  const deliveries = async () => (await outlay.admin.get(`/deliveries?webhookId=${id}`)).body.data;

  return {
    id,
    secret,
    receiver,
    deliveries,
    /** The newest delivery, once it looks like `expected`. */
    async deliveryLike(expected: object) {
      await expect.poll(async () => (await deliveries())[0]).toMatchObject(expected);
      return (await deliveries())[0];
    },
  };
}
