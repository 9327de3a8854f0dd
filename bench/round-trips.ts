import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { install, type Installation, send } from "./installation";
import type { Lab } from "./lab";
import { alternate, elapsedMs, type Finding, latencyMs, median, ms, payOnce, type Plan } from "./measure";

const MODEL_CALLS = 500;
const APPROVALS = 60;
/** Long enough for a wait to have begun on the other process. */
const WAIT_SETTLES_MS = 40;

const CHAT = {
  model: "gpt-4o-mini",
  max_completion_tokens: 100,
  messages: [{ role: "user", content: "Say hello." }],
};
const COMPLETION = JSON.stringify({
  id: "chatcmpl-bench",
  object: "chat.completion",
  model: CHAT.model,
  choices: [{ index: 0, message: { role: "assistant", content: "Hello." }, finish_reason: "stop" }],
  usage: { prompt_tokens: 10, completion_tokens: 2, total_tokens: 12 },
});

export async function measureRoundTrips(lab: Lab, { rounds }: Plan): Promise<Finding[]> {
  const outlay = await install(lab, 1);
  const [key = ""] = outlay.keys;
  const findings = [await measureGateway(outlay, key, rounds), await measureApproval(outlay, key)];
  await outlay.stop();
  return findings;
}

async function measureGateway(outlay: Installation, key: string, rounds: number): Promise<Finding> {
  const model = createServer((_, response) =>
    response.setHeader("content-type", "application/json").end(COMPLETION),
  );
  await once(model.listen(0, "127.0.0.1"), "listening");
  const baseUrl = `http://127.0.0.1:${(model.address() as AddressInfo).port}/v1`;
  await outlay.admin("/providers/openai", "PUT", { apiKey: "sk-bench-0123456789", baseUrl });

  const chat = (base: string) => () =>
    latencyMs(MODEL_CALLS, () => send(`${base}/chat/completions`, key, "POST", CHAT));
  const contenders = {
    direct: chat(baseUrl),
    gateway: chat(`${outlay.url}/gateway/openai/v1`),
    payment: () => latencyMs(MODEL_CALLS, () => payOnce(outlay.payUrl, key)),
  };
  await alternate(1, contenders);
  const { direct, gateway, payment } = await alternate(rounds, contenders);
  model.close().closeAllConnections();

  const added = gateway - direct;
  return {
    measure: "Time that the gateway adds",
    result: ms(added),
    against: `one payment: ${ms(payment)}`,
    ratio: added / payment,
  };
}

/** From sending the approval to one process until an agent that waits on another has its answer. */
async function measureApproval(outlay: Installation, key: string): Promise<Finding> {
  const replica = await outlay.startReplica();
  const times: number[] = [];
  while (times.length < APPROVALS) {
    const payment = { amount: 60, to: "aws", purpose: "Reserve a GPU" };
    const { id } = await send<{ id: string }>(outlay.payUrl, key, "POST", payment, [402]);
    const waiting = send<{ status: string }>(`${replica.url}/api/v1/decisions/${id}?wait=30`, key);
    await sleep(WAIT_SETTLES_MS);
    times.push(
      await elapsedMs(() => Promise.all([outlay.admin(`/decisions/${id}/approve`, "POST"), waiting])),
    );
    if ((await waiting).status !== "approved") throw new Error("The waiting agent did not get its approval.");
  }
  await replica.stop();
  return {
    measure: "From approval to the waiting agent, across processes",
    result: ms(median(times)),
    against: "",
  };
}
