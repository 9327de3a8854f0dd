import { generatePrivateKey } from "viem/accounts";
import { NETWORK } from "../support/chain";
import { succeed } from "../support/history";
import { VENDOR_KEY } from "../support/model";
import type { Outlay } from "../support/outlay";
import { ADDRESSES } from "./stand-ins";

/** Not the events of a revocation: those wait in the backup, and their deliveries would get new ids each time. */
const EVENTS = ["decision.queued", "alert.low_balance"];

/** Everything that holds an encrypted secret: webhooks, channels, providers and the treasury. */
export async function addConnections({ admin }: Outlay) {
  const addWebhook = async (url: string, events: string[]) =>
    (await succeed(admin.post("/webhooks", { url, events, description: "Accounting" }))).body;
  const { id, secret: previousSecret } = await addWebhook(ADDRESSES.webhook, EVENTS);
  const { secret } = (await succeed(admin.post(`/webhooks/${id}/rotate-secret`, { graceSeconds: 3600 })))
    .body;
  await addWebhook(ADDRESSES.failingWebhook, ["alert.low_balance"]);
  await addWebhook(ADDRESSES.goneWebhook, ["alert.low_balance"]);

  const addChannel = async (fields: object) =>
    (await succeed(admin.post("/notification-channels", { ...fields, events: EVENTS }))).body.id;
  const channels = {
    slack: await addChannel({ type: "slack", url: ADDRESSES.slack }),
    email: await addChannel({
      type: "email",
      to: "finance@example.com",
      from: "outlay@example.com",
      smtp: ADDRESSES.smtp,
    }),
  };

  await succeed(admin.put("/providers/openai", { apiKey: VENDOR_KEY, baseUrl: `${ADDRESSES.model}/v1` }));
  await succeed(admin.put("/providers/anthropic", { apiKey: VENDOR_KEY, baseUrl: ADDRESSES.model }));
  for (const provider of ["openai", "anthropic"]) {
    const price = { input: "2", output: "8", cachedInput: "0.5", contextWindow: 100_000 };
    await succeed(admin.put(`/providers/${provider}/prices/house-model`, price));
  }

  await succeed(admin.put("/x402/treasury", { privateKey: generatePrivateKey() }));
  await succeed(admin.put(`/x402/networks/${NETWORK}`, { rpcUrl: ADDRESSES.rpc }));
  return { webhook: { id, secrets: [secret, previousSecret] }, channels, vendorKey: VENDOR_KEY };
}
