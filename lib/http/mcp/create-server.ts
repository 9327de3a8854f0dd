import {
  type CallToolResult,
  ProtocolError,
  ProtocolErrorCode,
  Server,
  type Tool as ListedTool,
} from "@modelcontextprotocol/server";
import type { AgentActor } from "@/lib/domain/actor";
import { type DirectorySettings, readDirectorySettings } from "@/lib/features/directory/directory-settings";
import { newId } from "@/lib/platform/ids";
import { settings } from "@/lib/platform/settings";
import manifest from "@/package.json";
import { toPublicError } from "../respond";
import { cookieTool } from "./cookie-tool";
import { directoryTools } from "./directory-tools";
import { paymentTools } from "./payment-tools";
import type { Tool } from "./tool";

export const TOOLS: readonly Tool[] = [...paymentTools, cookieTool, ...directoryTools];

/** The low-level server, because `McpServer` would parse the arguments itself and refuse them in its own words. */
export function createServer(agent: AgentActor, request: Request): Server {
  const instructions =
    `Outlay holds the budget of ${agent.name}, which is you. Call outlay_pay before you spend money, and ` +
    `spend only when it answers "approved". The full guide is at ${settings().url}/SKILL.md.`;
  const server = new Server(
    { name: "outlay", title: "Outlay", version: manifest.version },
    { capabilities: { tools: {} }, instructions },
  );

  server.setRequestHandler("tools/list", async () => {
    const prices = await readDirectorySettings().catch((error: unknown) => {
      throw toPublicError(error, newId("req"));
    });
    return { tools: TOOLS.map((tool) => toListing(tool, prices)) };
  });

  server.setRequestHandler("tools/call", async ({ params }, { mcpReq }) => {
    const tool = TOOLS.find(({ name }) => name === params.name);
    if (!tool) throw new ProtocolError(ProtocolErrorCode.InvalidParams, `There is no tool "${params.name}".`);
    const call = { agent, request, signal: mcpReq.signal };
    return tool.call(params.arguments ?? {}, call).then(toResult, toErrorResult);
  });
  return server;
}

function toListing(tool: Tool, prices: DirectorySettings): ListedTool {
  const { name, title, summary, guidance, effect } = tool;
  return {
    name,
    title,
    description: `${summary} ${guidance} Cost: ${tool.costAt(prices)}.`,
    inputSchema: tool.inputSchema as ListedTool["inputSchema"],
    annotations: {
      readOnlyHint: effect === "reads",
      destructiveHint: effect === "destroys",
      openWorldHint: false,
    },
  };
}

function toResult(answer: object): CallToolResult {
  return { content: [{ type: "text", text: JSON.stringify(answer) }], structuredContent: { ...answer } };
}

/** The API's error body. What the API takes as a header is an argument here. */
function toErrorResult(failure: unknown): CallToolResult {
  const requestId = newId("req");
  const { code, message, extras } = toPublicError(failure, requestId);
  const renamed = (text: string) => text.replaceAll("Idempotency-Key", "idempotencyKey");
  const field = extras.field && renamed(extras.field);
  const error = { code, message: renamed(message), field, details: extras.details, requestId };
  return { ...toResult({ error }), isError: true };
}
