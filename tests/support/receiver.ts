import { EventEmitter, once } from "node:events";
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { onCleanup } from "./cleanup";

export type Received = Awaited<ReturnType<typeof readRequest>>;
/** A status to answer with. A responder that returns nothing writes `response` itself, or leaves it hanging. */
type Responder = (request: Received, response: ServerResponse) => number | void | Promise<number | void>;

async function readRequest(request: ServerResponse["req"]) {
  const body = await text(request);
  return {
    method: String(request.method),
    path: String(request.url),
    headers: request.headers as Record<string, string>,
    body,
    json: () => JSON.parse(body),
  };
}

/** An HTTP server on loopback that records what it is sent. */
export async function startReceiver(respond: Responder = () => 200) {
  const requests: Received[] = [];
  const arrivals = new EventEmitter();
  const server = createServer(async (request, response) => {
    const received = await readRequest(request).catch(() => undefined);
    if (!received) return;
    requests.push(received);
    arrivals.emit("request");
    const status = await respond(received, response);
    if (typeof status === "number") response.writeHead(status).end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const stop = () => {
    server.close();
    server.closeAllConnections();
  };
  onCleanup(stop);

  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    requests,
    stop,
    respondWith: (next: Responder) => void (respond = next),
    /** The requests that match, once there are at least `count`. */
    async waitFor(count = 1, matches: (request: Received) => boolean = () => true) {
      while (requests.filter(matches).length < count) await once(arrivals, "request");
      return requests.filter(matches);
    },
  };
}
