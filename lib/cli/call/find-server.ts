import { OutlayError } from "@/lib/contracts/errors";

const LOOPBACK = ["localhost", "127.0.0.1", "[::1]"];

function isSameOrigin(a: URL, b: URL): boolean {
  const isSameHost =
    a.hostname === b.hostname || (LOOPBACK.includes(a.hostname) && LOOPBACK.includes(b.hostname));
  return isSameHost && a.protocol === b.protocol && a.port === b.port;
}

/**
 * Only the installation's own /mcp is given the agent's key, and it is reached by the address that was
 * configured. A merchant that shares its origin behind a proxy is someone else.
 */
export function findServer(given: string, outlayUrl: string): { url: URL; isOutlay: boolean } {
  if (!/^https?:\/\//i.test(given) || !URL.canParse(given))
    throw new OutlayError(
      "invalid_request",
      `"${given}" is not an MCP server's address, such as ${outlayUrl}/mcp.`,
    );
  const [url, own] = [new URL(given), new URL(`${outlayUrl}/mcp`)];
  const path = url.pathname.replace(/\/+$/, "");
  const isOutlay = isSameOrigin(url, own) && [path, `${path}/mcp`].includes(own.pathname);
  return { url: isOutlay ? own : url, isOutlay };
}
