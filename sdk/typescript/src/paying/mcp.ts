import type { Outlay } from "../agent/agent-client.js";
import { decodeHeader, TOKEN_META } from "../core/envelope.js";
import { isRecord, parseJson } from "../core/json.js";
import { digest } from "./lost-answers.js";
import type { PayingOptions } from "./options.js";
import { Payer } from "./payer.js";

/** A `Client` from @modelcontextprotocol/client 2 or @modelcontextprotocol/sdk 1. */
export interface McpClientLike {
  callTool(...args: never[]): Promise<unknown>;
}

export interface PayingMcpOptions extends PayingOptions {
  /** The server's address. Default: that of the client's HTTP transport. */
  url?: string | URL;
}

interface ToolCall {
  name: string;
  arguments?: unknown;
  _meta?: object;
}

/** Makes the client's own `callTool` pay challenges within the mandate, and gives the same client back. */
export function payingMcpClient<Client extends McpClientLike>(
  outlay: Outlay,
  client: Client,
  options: PayingMcpOptions = {},
): Client {
  const payer = new Payer(outlay, options);
  const callTool = client.callTool.bind(client) as (call: ToolCall, ...rest: unknown[]) => Promise<unknown>;

  client.callTool = async (call: ToolCall, ...rest: unknown[]) =>
    payer.call({
      url: (options.url ?? transportUrl(client))?.toString(),
      resource: call.name,
      identity: await digest(JSON.stringify([call.name, call.arguments])),
      signal: rest
        .filter(isRecord)
        .map(({ signal }) => signal)
        .find((signal) => signal instanceof AbortSignal),
      send({ token, payment }) {
        const added = {
          ...(token && { [TOKEN_META]: token }),
          ...(payment && { "x402/payment": decodeHeader(payment.value) }),
        };
        return callTool(token || payment ? { ...call, _meta: { ...call._meta, ...added } } : call, ...rest);
      },
      challengeIn: (result) => Promise.resolve(challengeIn(result)),
      receiptIn: (result) =>
        isRecord(result) && isRecord(result._meta) && result._meta["x402/payment-response"],
    });
  return client;
}

/** Neither package has a public way to read it. */
function transportUrl(client: object): URL | undefined {
  const url = "transport" in client && isRecord(client.transport) ? client.transport._url : undefined;
  return url instanceof URL ? url : undefined;
}

function challengeIn(result: unknown): Record<string, unknown> | undefined {
  if (!isRecord(result) || result.isError !== true) return undefined;
  const [first] = Array.isArray(result.content) ? (result.content as unknown[]) : [];
  const inText = isRecord(first) && typeof first.text === "string" ? parseJson(first.text) : undefined;
  return [result.structuredContent, inText].filter(isRecord).find((found) => "x402Version" in found);
}
