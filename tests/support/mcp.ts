import { Client, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { Client as FirstClient } from "@modelcontextprotocol/sdk/client/index.js";
import { StreamableHTTPClientTransport as FirstTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import { onCleanup } from "./cleanup";

const IDENTITY = { name: "test-agent", version: "1.0.0" };

export const REVISIONS = ["2025-11-25", "2026-07-28"] as const;

async function connect(url: URL, headers: Record<string, string>, revision: (typeof REVISIONS)[number]) {
  if (revision === "2025-11-25") {
    const [client, transport] = [
      new FirstClient(IDENTITY),
      new FirstTransport(url, { requestInit: { headers } }),
    ];
    await client.connect(transport);
    return { client, revision: transport.protocolVersion };
  }
  const client = new Client(IDENTITY, { versionNegotiation: { mode: { pin: revision } } });
  await client.connect(new StreamableHTTPClientTransport(url, { requestInit: { headers } }));
  return { client, revision: client.getNegotiatedProtocolVersion() };
}

/** An official client of that protocol revision, connected to `/mcp`. */
export async function connectMcp(
  { url }: { url: string },
  { key }: { key: string },
  revision: (typeof REVISIONS)[number] = "2026-07-28",
  headers: Record<string, string> = {},
) {
  const connected = await connect(
    new URL("/mcp", url),
    { authorization: `Bearer ${key}`, ...headers },
    revision,
  );
  onCleanup(() => connected.client.close());
  return {
    ...connected,
    /** The JSON that a model would read, with `isError` where the result has it. */
    async call(name: string, input: Record<string, unknown> = {}) {
      const { content, isError } = await connected.client.callTool({ name, arguments: input });
      return { ...JSON.parse((content as { text: string }[])[0]!.text), ...(isError ? { isError } : {}) };
    },
  };
}

export type Mcp = Awaited<ReturnType<typeof connectMcp>>;

/** Real images of one pixel. */
export const IMAGES = {
  "image/png":
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAIAAACQd1PeAAAACXBIWXMAAAPoAAAD6AG1e1JrAAAADElEQVQImWMISnoAAAKeAZVbXRjwAAAAAElFTkSuQmCC",
  "image/jpeg":
    "/9j/2wBDAAYEBQYFBAYGBQYHBwYIChAKCgkJChQODwwQFxQYGBcUFhYaHSUfGhsjHBYWICwgIyYnKSopGR8tMC0oMCUoKSj/2wBDAQcHBwoIChMKChMoGhYaKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCj/wAARCAABAAEDASIAAhEBAxEB/8QAFQABAQAAAAAAAAAAAAAAAAAAAAX/xAAUEAEAAAAAAAAAAAAAAAAAAAAA/8QAFQEBAQAAAAAAAAAAAAAAAAAABQf/xAAUEQEAAAAAAAAAAAAAAAAAAAAA/9oADAMBAAIRAxEAPwCIApYp/9k=",
  "image/gif": "R0lGODlhAQABAIAAAExpcVJi4CH5BAUAAAAALAAAAAABAAEAAAICTAEAOw==",
  "image/webp": "UklGRjgAAABXRUJQVlA4ICwAAACQAQCdASoBAAEAAUAmJaACdLoAA5gA/uuOX/2Dv/0rH/pWP2SP0KNlEnUAAA==",
};

let entryCount = 0;

/** Valid arguments for directory_add, with a URL of their own. */
export function newEntry(fields: Record<string, unknown> = {}) {
  return {
    url: `https://service-${++entryCount}.example/`,
    name: "Weather",
    description: "Forecasts for any city.",
    thumbnail: IMAGES["image/png"],
    thumbnailMime: "image/png",
    ...fields,
  };
}
