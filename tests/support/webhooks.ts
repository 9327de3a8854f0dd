import { setTimeout as sleep } from "node:timers/promises";
import { Webhook } from "standardwebhooks";
import type { Outlay } from "./outlay";
import { type Received, startReceiver } from "./receiver";

const WAIT_MS = 60_000;
const POLL_MS = 50;

/** Checks a request with the reference verifier, and returns its event. */
export const verify = (secret: string, { body, headers }: Received) =>
  new Webhook(secret).verify(body, headers);

/** A webhook that points at a receiver of its own. */
export async function addWebhook(outlay: Outlay, respond?: Parameters<typeof startReceiver>[0], fields = {}) {
  const receiver = await startReceiver(respond);
  const created = await outlay.admin.post("/webhooks", { url: `${receiver.url}/hook`, ...fields });
  if (created.status !== 201) throw new Error(`The webhook was refused: ${JSON.stringify(created.body)}`);
  const { id, secret } = created.body as { id: string; secret: string };
  const deliveries = async () => (await outlay.admin.get(`/deliveries?webhookId=${id}`)).body.data;

  return {
    id,
    secret,
    receiver,
    deliveries,
    /** The newest delivery, once its fields have these values. */
    async deliveryLike(expected: Record<string, string | number | null>) {
      const deadline = performance.now() + WAIT_MS;
      for (;;) {
        const [newest] = await deliveries();
        if (newest && Object.entries(expected).every(([name, value]) => newest[name] === value))
          return newest;
        if (performance.now() > deadline) throw new Error(`The delivery stayed as ${JSON.stringify(newest)}`);
        await sleep(POLL_MS);
      }
    },
  };
}
