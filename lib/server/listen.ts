import { once } from "node:events";
import { createServer, type RequestListener, type Server, ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { SetupError } from "@/lib/platform/setup-error";
import { shutdownSignal } from "@/lib/platform/shutdown";
import { requestIdIn } from "./observe-request";

/** Longer than the idle time of common proxies, so they never reuse a connection that is being closed. */
const KEEP_ALIVE_MS = 75_000;
const DRAIN_TIMEOUT_MS = 20_000;
/** A stream that began before the stop leaves its connection open when it ends. */
const IDLE_CHECK_MS = 100;

export type Listener = {
  port: number;
  /** Starts answering. Requests that arrived earlier have waited for this. */
  serve(handle: RequestListener): void;
  /** Stops accepting connections and resolves once the requests in flight are answered. */
  drain(): Promise<void>;
};

/** Takes the port first, so that a taken one is reported before anything else has started. */
export async function listen(host: string, port: number): Promise<Listener> {
  const waiting: Parameters<RequestListener>[] = [];
  let handle: RequestListener = (request, response) => {
    if (request.url !== "/api/health") return void waiting.push([request, response]);
    response.writeHead(503, { "content-type": "application/json" }).end('{"status":"starting"}');
  };
  const server = createServer(
    { keepAliveTimeout: KEEP_ALIVE_MS, ServerResponse: Answer },
    (request, response) => handle(request, response),
  );

  try {
    await once(server.listen(port, host), "listening");
  } catch (error) {
    throw explain(error as NodeJS.ErrnoException, host, port);
  }
  return {
    port: (server.address() as AddressInfo).port,
    serve(ready) {
      handle = ready;
      for (const [request, response] of waiting.splice(0)) ready(request, response);
    },
    drain() {
      for (const [, response] of waiting.splice(0)) response.writeHead(503).end();
      return drain(server);
    },
  };
}

class Answer<Request extends ServerResponse["req"]> extends ServerResponse<Request> {
  requestId: string | undefined;

  override writeHead(...args: [number, ...unknown[]]): this {
    this.requestId = requestIdIn(args.at(-1));
    // Once the process is stopping, each answer tells the client not to reuse its connection.
    if (shutdownSignal().aborted) this.shouldKeepAlive = false;
    return super.writeHead(...(args as Parameters<ServerResponse["writeHead"]>));
  }
}

async function drain(server: Server): Promise<void> {
  const closed = once(server.close(), "close");
  const idle = setInterval(() => server.closeIdleConnections(), IDLE_CHECK_MS);
  const deadline = setTimeout(() => server.closeAllConnections(), DRAIN_TIMEOUT_MS);
  await closed;
  clearInterval(idle);
  clearTimeout(deadline);
}

function explain(error: NodeJS.ErrnoException, host: string, port: number): Error {
  switch (error.code) {
    case "EADDRINUSE":
      return new SetupError(
        `Port ${port} on ${host} is already in use. Stop the program that has it, or set PORT to another.`,
      );
    case "EACCES":
      return new SetupError(`This user may not listen on port ${port}. Set PORT to 1024 or above.`);
    case "EADDRNOTAVAIL":
    case "ENOTFOUND":
    case "EAI_AGAIN":
      return new SetupError(`OUTLAY_HOST is ${host}, which is not an address of this machine.`);
    default:
      return error;
  }
}
