import { type CallToolResult, Client, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { Outlay, OutlayError } from "@outlay/sdk";
import { payingMcpClient, UnpaidError } from "@outlay/sdk/paying";
import { z } from "zod";
import { decisionSchema } from "@/lib/contracts/decisions";
import { revealHidden } from "@/lib/domain/reveal-hidden";
import { loadEnvFile } from "@/lib/platform/settings";
import { SetupError } from "@/lib/platform/setup-error";
import manifest from "@/package.json";
import { EXIT_FAILED, EXIT_UNPAID } from "../exit-codes";
import { findServer } from "./find-server";
import { readArguments } from "./read-arguments";

export interface CallOptions {
  wait: number;
  maxPrice?: string;
  runId?: string;
}

type Call = { name: string; arguments: Record<string, unknown> };

/** Longer than the minute that outlay_decision may wait, which is also the client's default. */
const PATIENCE = { timeout: 5 * 60 * 1000 };

const verdict = decisionSchema.pick({ id: true, status: true });
const verdictIn = z.union([verdict, z.object({ decision: verdict }).transform(({ decision }) => decision)]);

/** Prints the tool's answer, and gives the exit code. */
export async function callTool(
  address: string,
  name: string,
  json: string,
  options: CallOptions,
): Promise<number> {
  loadEnvFile();
  const apiKey = process.env.OUTLAY_AGENT_KEY?.trim() ?? "";
  const outlay = agentFor(apiKey, options);
  const { url, isOutlay } = findServer(address, outlay.transport.baseUrl);
  const call = { name, arguments: await readArguments(json) };
  const client = new Client(
    { name: "outlay-call", version: manifest.version },
    { versionNegotiation: { mode: "auto" } },
  );

  try {
    const headers = isOutlay ? ownHeaders(apiKey, options) : {};
    await client
      .connect(new StreamableHTTPClientTransport(url, { requestInit: { headers } }))
      .catch(async (error: unknown) => {
        // The MCP client drops the body of a 401, and the API says what is wrong with the key.
        if (isOutlay) await outlay.me({ maxRetries: 0 });
        const hint = isOutlay ? "" : ` If that is Outlay itself, set OUTLAY_URL to ${url.origin}.`;
        throw new SetupError(`Could not connect to ${url.href}: ${describe(error)}${hint}`);
      });
    return await (isOutlay ? callOutlay : callSeller)(outlay, client, call, options);
  } catch (error) {
    console.error(revealHidden(describe(error)));
    return error instanceof UnpaidError ? EXIT_UNPAID : EXIT_FAILED;
  } finally {
    await client.close();
  }
}

function agentFor(apiKey: string, { runId }: CallOptions): Outlay {
  if (!apiKey) throw new SetupError("Set OUTLAY_AGENT_KEY to the key of the agent that makes this call.");
  try {
    return new Outlay({ apiKey, runId });
  } catch (error) {
    throw new SetupError(`Check OUTLAY_URL and OUTLAY_AGENT_KEY: ${describe(error)}`);
  }
}

function ownHeaders(apiKey: string, { runId }: CallOptions): Record<string, string> {
  // fetch sends a header's characters as single bytes, and Outlay reads them as UTF-8.
  const run = runId && { "outlay-run-id": Buffer.from(runId).toString("latin1") };
  return { authorization: `Bearer ${apiKey}`, ...run };
}

async function callSeller(outlay: Outlay, client: Client, call: Call, options: CallOptions): Promise<number> {
  const paying = payingMcpClient(outlay, client, {
    maxPrice: options.maxPrice,
    waitSeconds: options.wait,
    onQueued: ({ id }) => announceWait(id, options),
    onPayment: ({ amount, to, id }) => console.error(`Paid $${amount} to ${to} (${id}).`),
  });
  return print(await paying.callTool(call, PATIENCE));
}

/** Outlay's tools answer a refusal as a result. A script must still not take that for success. */
async function callOutlay(outlay: Outlay, client: Client, call: Call, options: CallOptions): Promise<number> {
  const verdictOf = ({ structuredContent }: CallToolResult) => verdictIn.safeParse(structuredContent).data;
  let result = await client.callTool(call, PATIENCE);
  const first = verdictOf(result);
  if (first?.status === "queued" && options.wait > 0) {
    announceWait(first.id, options);
    const { id, status } = await outlay.waitForDecision(first.id, { waitSeconds: options.wait });
    const isFinishedByRepeating = status === "approved" && call.name.startsWith("directory_");
    result = await client.callTool(
      isFinishedByRepeating ? call : { name: "outlay_decision", arguments: { id } },
    );
  }
  const code = print(result);
  const isUnpaid = call.name !== "outlay_cancel" && (verdictOf(result)?.status ?? "approved") !== "approved";
  return isUnpaid ? EXIT_UNPAID : code;
}

function announceWait(id: string, { wait }: CallOptions): void {
  if (wait > 0) console.error(`Waiting up to ${wait} s for a reviewer to answer ${id}.`);
}

function print({ content, structuredContent, isError }: CallToolResult): number {
  const blocks = content.map((block) => (block.type === "text" ? block.text : JSON.stringify(block)));
  const text = blocks.length > 0 ? blocks.join("\n") : JSON.stringify(structuredContent ?? {});
  const stream = isError ? process.stderr : process.stdout;
  // A stranger's text could hold escape codes for the terminal. A pipe gets it unchanged.
  stream.write(`${stream.isTTY ? revealHidden(text) : text}\n`);
  return isError ? EXIT_FAILED : 0;
}

/** fetch says only that it failed, and keeps the reason in its cause. */
function describe(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const hasReason = !(error instanceof OutlayError) && error.cause instanceof Error;
  return hasReason ? describe(error.cause) : error.message;
}
