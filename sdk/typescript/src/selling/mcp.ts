// MCP servers turn a tool's error into a result before any HTTP middleware sees it, and may stream that
// result. So the sale is made where messages enter and leave the server, which is the same on any transport.
import { TOKEN_HEADER, TOKEN_META } from "../core/envelope.js";
import { isRecord } from "../core/json.js";
import type { OutlayMerchant } from "./merchant-client.js";
import { type Challenge, Sale } from "./sale.js";

/** An `McpServer` or a `Server`, from @modelcontextprotocol/server 2 or @modelcontextprotocol/sdk 1. */
export interface McpServerLike {
  connect(transport: never): Promise<void>;
}

type Message = Record<string, unknown>;

interface McpTransport {
  onmessage?: (message: Message, extra?: unknown) => void;
  onerror?: (error: Error) => void;
  start(): Promise<void>;
  send(message: Message, options?: unknown): Promise<void>;
}

export function sellOverMcp(merchant: OutlayMerchant, server: McpServerLike): void {
  const connect = server.connect.bind(server) as (transport: McpTransport) => Promise<void>;
  server.connect = (transport: McpTransport) => {
    // By the time that it starts its transport, the server is listening and no message has arrived.
    const start = transport.start.bind(transport);
    transport.start = () => {
      watchCalls(merchant, server, transport);
      return start();
    };
    return connect(transport);
  };
}

function watchCalls(merchant: OutlayMerchant, server: McpServerLike, transport: McpTransport): void {
  const open = new Map<unknown, { sale: Sale; tool: string }>();
  const receive = transport.onmessage;
  const send = transport.send.bind(transport);

  transport.onmessage = (message, extra) => {
    const params = field(message, "params");
    if (message.method === "notifications/cancelled") open.delete(field(params, "requestId"));
    const tool = field(params, "name");
    if (message.method !== "tools/call" || !("id" in message) || typeof tool !== "string")
      return receive?.(message, extra);

    const token = tokenIn(params, extra);
    Sale.open(merchant, { token, url: `mcp://tool/${tool}`, name: tool })
      .then((sale) => {
        open.set(message.id, { sale, tool });
        sale.run(() => receive?.(message, extra));
      })
      .catch((error: Error) => transport.onerror?.(error));
  };

  transport.send = async (message, options) => {
    const call = "method" in message ? undefined : open.get(message.id);
    if (!call) return send(message, options);
    open.delete(message.id);

    const { sale, tool } = call;
    const { jsonrpc, id, result } = message;
    // A tool that asks for input runs again from its start, and is charged then.
    const succeeded = isRecord(result) && !result.isError && result.resultType !== "input_required";
    if (sale.challenge || !succeeded) await sale.undo();
    if (!sale.challenge) return send(message, options);
    const answer = {
      resultType: "complete",
      _meta: field(result, "_meta"),
      ...resultFor(sale.challenge, server, tool),
    };
    return send({ jsonrpc, id, result: answer }, options);
  };
}

/** 1.x clients check even an error's structured content against the tool's output schema, and throw. */
function resultFor(challenge: Challenge, server: McpServerLike, tool: string) {
  const registered = field(field(server, "_registeredTools"), tool);
  return {
    isError: true,
    content: [{ type: "text", text: JSON.stringify(challenge) }],
    ...(isRecord(registered) && !registered.outputSchema && { structuredContent: challenge }),
  };
}

function tokenIn(params: unknown, extra: unknown): string | undefined {
  const headers = field(field(extra, "request") ?? field(extra, "requestInfo"), "headers") as
    Headers | Record<string, unknown> | undefined;
  const inHeader =
    typeof headers?.get === "function"
      ? (headers as Headers).get(TOKEN_HEADER)
      : field(headers, TOKEN_HEADER);
  const token = field(field(params, "_meta"), TOKEN_META) ?? inHeader;
  return typeof token === "string" ? token : undefined;
}

function field(value: unknown, name: string): unknown {
  return isRecord(value) ? value[name] : undefined;
}
