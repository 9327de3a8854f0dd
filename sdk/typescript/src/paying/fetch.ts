import type { Outlay } from "../agent/agent-client.js";
import { CHALLENGE_HEADER, decodeHeader, TOKEN_HEADER } from "../core/envelope.js";
import { isRecord, parseJson } from "../core/json.js";
import { ChallengeError } from "./errors.js";
import { nameCall } from "./lost-answers.js";
import type { PayingOptions } from "./options.js";
import { type Credentials, type Exchange, Payer } from "./payer.js";

const MAX_REDIRECTS = 20;
const REDIRECTS = [301, 302, 303, 307, 308];
const ORIGIN_BOUND_HEADERS = [
  "authorization",
  "cookie",
  "proxy-authorization",
  TOKEN_HEADER,
  "payment-signature",
  "x-payment",
];
const BODY_HEADERS = ["content-type", "content-length", "content-encoding", "content-language"];

export interface PayingFetchOptions extends PayingOptions {
  /** The fetch that reaches sellers. Default: the global one. */
  fetch?: typeof fetch;
}

/** One request of a chain of redirects. Its body is in memory, so that it can be sent again. */
interface Hop {
  url: string;
  method: string;
  headers: Headers;
  body: ArrayBuffer | null;
}

/** A `fetch` that pays challenges within the mandate. It throws an `UnpaidError` where it may not pay. */
export function payingFetch(outlay: Outlay, options: PayingFetchOptions = {}): typeof fetch {
  const payer = new Payer(outlay, options);
  const { fetch: reach = (input, init) => fetch(input, init) } = options;

  return async (input, init) => {
    const request = new Request(input, init);
    const { url, method, headers, signal, redirect } = request;
    let hop: Hop = { url, method, headers, body: request.body && (await request.arrayBuffer()) };
    let challenged = false;

    // Redirects are followed here, since fetch would carry a payment or a token along to another origin.
    for (let redirects = 0; ; redirects++) {
      const { url: target, ...sent } = hop;
      const send = async (credentials: Credentials) => {
        const answer = await reach(target, {
          ...init,
          ...sent,
          headers: withCredentials(sent.headers, credentials),
          signal,
          redirect: "manual",
        });
        challenged ||= answer.status === 402;
        return answer;
      };
      // One call buys one thing, so whatever a paid answer redirects to is not paid for.
      const response: Response = challenged
        ? await send({})
        : await payer.call(await exchangeOf(hop, send, signal));

      const location = REDIRECTS.includes(response.status) ? response.headers.get("location") : null;
      if (location === null || redirect === "manual") return response;
      await response.body?.cancel();
      if (redirect === "error") throw new TypeError(`${target} redirects, and redirect is "error".`);
      if (redirects === MAX_REDIRECTS)
        throw new TypeError(`${url} redirects more than ${MAX_REDIRECTS} times.`);
      hop = follow(hop, response.status, location);
    }
  };
}

async function exchangeOf(
  hop: Hop,
  send: Exchange<Response>["send"],
  signal: AbortSignal,
): Promise<Exchange<Response>> {
  return {
    ...(await nameCall(hop, hop.body)),
    url: hop.url,
    resource: hop.url,
    signal,
    send,
    challengeIn,
    receiptIn: (response) =>
      decodeHeader(
        response.headers.get("payment-response") ?? response.headers.get("x-payment-response") ?? "",
      ),
  };
}

function withCredentials(given: Headers, { token, payment }: Credentials): Headers {
  const headers = new Headers(given);
  if (token) headers.set(TOKEN_HEADER, token);
  if (payment) headers.set(payment.name, payment.value);
  return headers;
}

/** Version 2 puts the challenge in a header and version 1 in the body. The body is left for the caller to read. */
async function challengeIn(response: Response): Promise<Record<string, unknown> | undefined> {
  if (response.status !== 402) return undefined;
  const header = response.headers.get(CHALLENGE_HEADER);
  if (header === null) {
    const body = parseJson(await response.clone().text());
    return isRecord(body) && "x402Version" in body ? body : undefined;
  }
  const challenge = decodeHeader(header);
  if (!isRecord(challenge))
    throw new ChallengeError("The PAYMENT-REQUIRED header is not a JSON object in base64.");
  return challenge;
}

function follow({ url, method, headers: given, body }: Hop, status: number, location: string): Hop {
  const next = new URL(location, url);
  if (!/^https?:$/.test(next.protocol)) throw new TypeError(`${url} redirects to something other than HTTP.`);
  const headers = new Headers(given);
  if (next.origin !== new URL(url).origin) for (const name of ORIGIN_BOUND_HEADERS) headers.delete(name);

  const becomesGet = status === 303 ? method !== "HEAD" : status < 303 && method === "POST";
  if (!becomesGet) return { url: next.href, method, headers, body };
  for (const name of BODY_HEADERS) headers.delete(name);
  return { url: next.href, method: "GET", headers, body: null };
}
