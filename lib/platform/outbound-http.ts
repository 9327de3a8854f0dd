import { lookup } from "node:dns";
import { isIP, type LookupFunction } from "node:net";
import { finished, type Readable } from "node:stream";
import { Agent, type Dispatcher, fetch, request, type RequestInit as UndiciInit } from "undici";
import { addressRefusal } from "./address-guard";
import { settings } from "./settings";
import { singleton } from "./singleton";

const CONNECT_TIMEOUT_MS = 10_000;

/** No answer was received. The message is fit to show to an admin. */
export class OutboundError extends Error {
  override readonly name = "OutboundError";

  constructor(
    readonly kind: "refused" | "timeout" | "unreachable",
    message: string,
    /** False only where it is certain that no byte of the request left this machine. */
    readonly maybeSent: boolean,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

type Bounds = Pick<RequestInit, "signal"> & {
  /** Bounds the whole exchange, reading the body included. */
  timeoutMs: number;
};

export type OutboundInit = Bounds & Pick<RequestInit, "method" | "headers" | "body">;

/**
 * The server calls out only through this and `outboundRequest`. Both connect only to addresses that the guard
 * allows, follow no redirect, and stream the answer. They throw an OutboundError, or the reason of the caller's
 * own `signal`.
 */
export function outboundFetch(url: string | URL, init: OutboundInit): Promise<Response> {
  // undici's classes are the ones that Node's globals are built from, but their types are declared apart.
  return guard(url, init, async (guarded) => {
    const options = { ...init, ...guarded, redirect: "manual", duplex: "half" } as UndiciInit;
    const response = await fetch(url, options);
    return { answer: response as unknown as Response, body: response.body as unknown as Readable | null };
  });
}

export type OutboundAnswer = Pick<Dispatcher.ResponseData, "statusCode" | "headers" | "body">;

/** Spares a call the cost of web streams. The answer is not decompressed, and its body must be read or destroyed. */
export function outboundRequest(
  url: string,
  init: Bounds & { method: "GET" | "POST"; headers: Record<string, string>; body?: string | undefined },
): Promise<OutboundAnswer> {
  const { method, body } = init;
  const headers = { ...init.headers, "accept-encoding": "identity" };
  return guard(url, init, async (guarded) => {
    const answer = await request(url, { method, headers, body, ...guarded });
    return { answer, body: answer.body };
  });
}

async function guard<Answer>(
  url: string | URL,
  { timeoutMs, signal: given }: Bounds,
  send: (guarded: {
    signal: AbortSignal;
    dispatcher: Agent;
  }) => Promise<{ answer: Answer; body: Readable | null }>,
): Promise<Answer> {
  const refusal = outboundUrlRefusal(String(url));
  if (refusal) throw new OutboundError("refused", refusal, false);

  const timeout = new AbortController();
  const expire = () =>
    timeout.abort(new OutboundError("timeout", `No answer within ${timeoutMs / 1000} s`, true));
  const timer = setTimeout(expire, timeoutMs).unref();
  const signal = given ? AbortSignal.any([given, timeout.signal]) : timeout.signal;
  try {
    const { answer, body } = await send({ signal, dispatcher: guardedAgent() });
    // A gateway call's timeout is long, and each pending timer would keep its exchange in memory until then.
    if (body) finished(body, () => clearTimeout(timer));
    return answer;
  } catch (error) {
    clearTimeout(timer);
    throw signal.aborted ? signal.reason : explain(error);
  }
}

/** What can be told from the URL alone, for refusing it when it is saved. Names are checked when connecting. */
export function outboundUrlRefusal(text: string): string | undefined {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol !== "http:" && url?.protocol !== "https:")
    return "The URL must start with http:// or https://";
  if (url.username || url.password) return "The URL must not contain a user name or password";
  const host = url.hostname.replace(/^\[|\]$/g, "");
  const address = /(^|\.)localhost\.?$/.test(host) ? "127.0.0.1" : host;
  return isIP(address) ? addressRefusal(address, settings().allowPrivateUrls) : undefined;
}

/** The socket uses exactly the addresses checked here, so a name cannot change its answer in between. */
export function guardLookup(resolve: typeof lookup, allowPrivate: boolean): LookupFunction {
  return (hostname, options, callback) => {
    resolve(hostname, { ...options, all: true }, (error, addresses) => {
      if (error) return callback(error, []);
      const refusal = addresses.map(({ address }) => addressRefusal(address, allowPrivate)).find(Boolean);
      if (refusal) return callback(new OutboundError("refused", `${hostname}: ${refusal}`, false), []);
      const [first] = addresses;
      if (first && !options.all) callback(null, first.address, first.family);
      else callback(null, addresses);
    });
  };
}

function guardedAgent(): Agent {
  return singleton("outboundAgent", () => {
    const connect = { lookup: guardLookup(lookup, settings().allowPrivateUrls), timeout: CONNECT_TIMEOUT_MS };
    // The caller's timeout is the only bound on a slow answer.
    return new Agent({ connect, headersTimeout: 0, bodyTimeout: 0 });
  });
}

const BEFORE_CONNECTING: Record<string, string> = {
  ECONNREFUSED: "The connection was refused",
  ENOTFOUND: "The host name does not resolve",
  EAI_AGAIN: "The host name could not be looked up",
  UND_ERR_CONNECT_TIMEOUT: "Connecting timed out",
};

/** fetch says only "fetch failed", and keeps the reason in `cause`. */
function explain(error: unknown): OutboundError {
  const cause = (error instanceof Error && error.cause instanceof Error ? error.cause : error) as Error;
  if (cause instanceof OutboundError) return cause;
  const code = "code" in cause ? String(cause.code) : "";
  const known = BEFORE_CONNECTING[code];
  return new OutboundError("unreachable", known ?? `The request failed: ${cause.message || code}`, !known, {
    cause,
  });
}
