import type { IncomingMessage, ServerResponse } from "node:http";

/** What signing in needs to know of a request, from either kind of server. */
export interface Visit {
  method: string;
  url: URL;
  header(name: string): string | undefined;
}

export function visitOfFetch({ method, url, headers }: Request): Visit {
  return { method, url: new URL(url), header: (name) => headers.get(name) ?? undefined };
}

export function visitOfNode(request: IncomingMessage & { originalUrl?: string }): Visit {
  const { method = "GET", headers, originalUrl: target = request.url ?? "/" } = request;
  // Joined and not resolved, so that a target which starts with two slashes stays a path.
  const url = URL.canParse(target)
    ? new URL(target)
    : new URL(`http://site.invalid/${target.replace(/^\//, "")}`);
  return { method, url, header: (name) => headers[name]?.toString() };
}

export async function sendOverNode(answer: Response, response: ServerResponse): Promise<void> {
  const body = await answer.text();
  // Other middleware may have set cookies of its own.
  answer.headers.forEach((value, name) =>
    name === "set-cookie" ? response.appendHeader(name, value) : response.setHeader(name, value),
  );
  response.writeHead(answer.status).end(body);
}

export function readCookie({ header }: Visit, name: string): string {
  const pairs = (header("cookie") ?? "").split(";").map((pair) => pair.trim());
  const value = pairs.find((pair) => pair.startsWith(`${name}=`))?.slice(name.length + 1) ?? "";
  return value.replace(/^"(.*)"$/, "$1");
}

/** SameSite alone would trust a sibling subdomain, or another port on the same machine. */
export function isCrossSiteWrite({ method, header }: Visit, ownOrigin: string): boolean {
  if (["GET", "HEAD", "OPTIONS"].includes(method)) return false;
  const site = header("sec-fetch-site");
  if (site !== undefined) return site !== "same-origin" && site !== "none";
  return (header("origin") ?? ownOrigin) !== ownOrigin;
}
