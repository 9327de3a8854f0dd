// Calls the server's paid tool twelve times, which takes two prepayments.
// Run it with OUTLAY_AGENT_KEY set: npx tsx examples/paid-mcp-server/client.ts [URL]
import { Client, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { Outlay } from "@outlay/sdk";
import { payingMcpClient, UnpaidError } from "@outlay/sdk/paying";

const client = payingMcpClient(new Outlay(), new Client({ name: "buyer", version: "1.0.0" }), {
  maxPrice: "0.05",
  approvePayment({ amount, payee, resource }) {
    console.log(`Paying $${amount} to ${payee} for ${resource}`);
    return true;
  },
});
await client.connect(
  new StreamableHTTPClientTransport(new URL(process.argv[2] ?? "http://127.0.0.1:4010/mcp")),
);

try {
  for (let b = 1; b <= 12; b++) {
    const { content } = await client.callTool({ name: "divide", arguments: { a: 12, b } });
    console.log(`12 / ${b} =`, content[0]?.type === "text" ? content[0].text : content);
  }
} catch (error) {
  if (!(error instanceof UnpaidError)) throw error;
  console.log(error.message);
} finally {
  await client.close();
}
