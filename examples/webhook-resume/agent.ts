// An agent that does not wait: it stops at a queued call, and carries on when Outlay's webhook brings the verdict.
import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import { Outlay, verifyWebhook, WebhookVerificationError } from "@outlay/sdk";
import { governTools } from "@outlay/sdk/openai";
import type { ResponseInputItem } from "openai/resources/responses/responses";
import { converse } from "../openai-responses/converse";
import { travelTools } from "../openai-responses/tools";
import { task } from "../travel-desk";

const MAX_BODY_BYTES = 1024 * 1024;

const secret = process.env.OUTLAY_WEBHOOK_SECRET ?? "";
if (!secret) throw new Error("Set OUTLAY_WEBHOOK_SECRET to the secret of a webhook that points here.");

const outlay = new Outlay().withRun();
// To survive a restart, keep the conversation in a database, and pass a `pending` store that uses it too.
const conversation: ResponseInputItem[] = [{ role: "user", content: task }];
const tools = governTools(outlay, travelTools, {
  onQueued: (decision) => console.log(`Waiting for review at ${decision.reviewUrl}`),
});

let turns = Promise.resolve();

/** One turn at a time, so that a quick verdict cannot land in the middle of another. */
function carryOn(news: ResponseInputItem[]): void {
  turns = turns
    .then(async () => {
      conversation.push(...news);
      console.log(await converse(outlay, tools, conversation));
    })
    .catch(console.error);
}

async function readBody(request: IncomingMessage): Promise<Buffer> {
  let body = Buffer.alloc(0);
  for await (const chunk of request) {
    body = Buffer.concat([body, chunk as Buffer]);
    if (body.length > MAX_BODY_BYTES) throw new WebhookVerificationError("The body is too large.");
  }
  return body;
}

/** Gives the status to answer with. Outlay sends the event again after anything but a 2xx. */
async function receive(request: IncomingMessage): Promise<number> {
  const event = await verifyWebhook({ body: await readBody(request), headers: request.headers, secret });
  if (event.type !== "decision.resolved") return 204;

  // A repeated delivery, or another agent's decision, finds no call waiting.
  const resumed = await tools.resume(event.decisionId);
  if (resumed?.status === "spend_unavailable") return 503;
  if (resumed?.followUp.length) carryOn(resumed.followUp);
  return 204;
}

const server = createServer((request, response) => {
  void receive(request)
    .catch((error: unknown) => (error instanceof WebhookVerificationError ? 400 : 503))
    .then((status) => response.writeHead(status).end());
});
await once(server.listen(Number(process.env.WEBHOOK_PORT ?? 4100), "127.0.0.1"), "listening");
console.log(`Listening for webhooks at http://127.0.0.1:${(server.address() as AddressInfo).port}`);

carryOn([]);
