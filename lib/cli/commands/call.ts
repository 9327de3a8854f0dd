import { Command, InvalidArgumentError } from "commander";
import type { CallOptions } from "../call/call-tool";

function seconds(text: string): number {
  if (!/^\d{1,7}$/.test(text)) throw new InvalidArgumentError("It must be a whole number of seconds.");
  return Number(text);
}

export const callCommand = new Command("call")
  .description("call a tool of any MCP server as the agent in OUTLAY_AGENT_KEY, paying within its mandate")
  .argument("<url>", "the MCP server, such as http://127.0.0.1:3000/mcp")
  .argument("<tool>", "the tool's name")
  .argument("[json]", "its arguments as a JSON object; @FILE reads a file, and - the standard input", "{}")
  .option("--wait <seconds>", "how long to wait for a reviewer if a payment is queued", seconds, 0)
  .option("--max-price <amount>", "the most that a merchant may draw from a prepaid balance in one charge")
  .option("--run-id <name>", "the run that payments count in")
  .addHelpText("after", "\nIt exits with 3 if a payment is queued or rejected.")
  .action(async (url: string, tool: string, json: string, options: CallOptions) => {
    const { callTool } = await import("../call/call-tool");
    process.exitCode = await callTool(url, tool, json, options);
  });
