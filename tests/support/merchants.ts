import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { onCleanup } from "./cleanup";
import type { Outlay, TestAgent } from "./outlay";

export async function createMerchant(outlay: Outlay, fields: Record<string, unknown> = {}) {
  const created = await outlay.admin.post("/merchants", {
    handle: `shop-${randomBytes(4).toString("hex")}`,
    ...fields,
  });
  if (created.status !== 201) throw new Error(`The merchant was refused: ${JSON.stringify(created.body)}`);
  const { handle, key } = created.body as { handle: string; key: string };
  const client = outlay.as(key);

  const tokenFor = async (agent: TestAgent, rest: object = {}): Promise<string> =>
    (await agent.post("/tokens", { merchant: handle, ...rest })).body.token;

  return {
    handle,
    key,
    account: `merchant:${handle}`,
    /** The options of the SDK's merchant client. */
    sdk: { apiKey: key, baseUrl: outlay.url },
    ...client,
    tokenFor,
    charge: (token: string, price: unknown, rest: object = {}, headers?: Record<string, string>) =>
      client.post("/charges", { token, price, ...rest }, headers),
    /** Has the agent pay this much ahead, which must be more than it has left. Gives the decision. */
    async prepay(agent: TestAgent, amount: string) {
      const asked = await client.post("/charges", { token: await tokenFor(agent), price: amount });
      return (await agent.post(`/payment-requests/${asked.body.paymentRequest.id}/pay`)).body;
    },
    /** Its earnings, and what agents have prepaid. */
    async figures() {
      const { earnings, prepaid } = (await outlay.admin.get(`/merchants/${handle}`)).body;
      return { earnings, prepaid };
    },
  };
}
export type TestMerchant = Awaited<ReturnType<typeof createMerchant>>;

/** Serves a seller on a free loopback port, and gives its address. */
export async function serve(listener: RequestListener) {
  const server = createServer(listener).listen(0, "127.0.0.1");
  await once(server, "listening");
  onCleanup(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}
