import type { IncomingMessage } from "node:http";
import { isIP } from "node:net";

const HEADER = "x-outlay-client-address";

/** Tells routes and pages who is calling. Whatever the caller sent under this name is discarded. */
export function stampClientAddress(request: IncomingMessage, trustedProxies: number): void {
  const address = forwardedAddress(request, trustedProxies) ?? request.socket.remoteAddress ?? "";
  const plain = address.startsWith("::ffff:") && address.includes(".") ? address.slice(7) : address;

  // Next reads the parsed headers, and the route adapter reads the raw ones.
  if (request.headers[HEADER] !== undefined) {
    request.rawHeaders = request.rawHeaders.filter(
      (_, index, raw) => raw[index - (index % 2)]?.toLowerCase() !== HEADER,
    );
  }
  request.headers[HEADER] = plain;
  request.rawHeaders.push(HEADER, plain);
}

/** Counts from the right: each proxy appends the address that it saw, and a caller can forge the rest. */
function forwardedAddress(request: IncomingMessage, trustedProxies: number): string | undefined {
  if (trustedProxies === 0) return undefined;
  const hops = String(request.headers["x-forwarded-for"] ?? "").split(",");
  const hop = (hops.at(-trustedProxies) ?? hops[0] ?? "").trim();
  const withoutPort = hop.replace(/^\[(.*)\](?::\d+)?$|^([\d.]+):\d+$/, "$1$2");
  return isIP(withoutPort) ? withoutPort : undefined;
}
