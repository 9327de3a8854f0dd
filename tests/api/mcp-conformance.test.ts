import { once } from "node:events";
import { createServer, request } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { launch, onCleanup, projectRoot, startOutlay } from "../support";
import { ltsNode } from "../support/lts-node";

const TOOLS = join(projectRoot, "tests/conformance/node_modules");
const NODE = ltsNode();

// The others need a capability that Outlay does not declare, a session, or the runner's own fixture tools.
const SCENARIOS = ["server-initialize", "ping", "tools-list", "dns-rebinding-protection"];

let url: string;

/** The runner sends no key, so this adds one and passes the rest on as it came, Host and Origin included. */
beforeAll(async () => {
  const outlay = await startOutlay();
  const { key } = await outlay.createAgent();
  const proxy = createServer((incoming, outgoing) => {
    const headers = { ...incoming.headers, authorization: `Bearer ${key}` };
    const forwarded = request(`${outlay.url}/mcp`, { method: incoming.method, headers }, (answer) =>
      answer.pipe(outgoing.writeHead(answer.statusCode!, answer.headers)),
    );
    incoming.pipe(forwarded.on("error", () => outgoing.destroy()));
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  onCleanup(() => proxy.close().closeAllConnections());
  url = `http://127.0.0.1:${(proxy.address() as AddressInfo).port}/mcp`;
});

test.each(SCENARIOS)("the conformance scenario %s passes", async (scenario) => {
  const args = [join(TOOLS, ".bin/conformance"), "server", "--url", url, "--scenario", scenario];
  const { code, output } = await launch(NODE, args).exited;
  expect(output).toMatch(/Passed: ([1-9]\d*)\/\1, 0 failed, 0 warnings/);
  expect(code).toBe(0);
});
