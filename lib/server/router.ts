type Params = Record<string, string | string[]>;
type Handler = (request: Request, context: { params: Promise<Params> }) => Response | Promise<Response>;
export type Handlers = Partial<Record<string, Handler>>;

/** `pattern` is the route's folder under app/, as in `/api/v1/agents/[handle]`. */
export type RouteFile = { pattern: string; load(): Promise<Handlers> };
export type Match = { file: RouteFile; params: Params };

type Segment = { kind: "fixed" | "one" | "rest" | "optionalRest"; name: string };

/** As in Next, the most specific segment wins, from left to right. */
const PRECEDENCE = { fixed: 0, one: 1, rest: 2, optionalRest: 3 };

/** Returns a function from a URL path to its route. The path must be validly percent-encoded. */
export function createRouter(files: RouteFile[]): (path: string) => Match | undefined {
  const fixed = new Map<string, Match>();
  const patterns = files.map((file) => {
    const segments = splitPath(file.pattern).map(parseSegment);
    if (segments.every(({ kind }) => kind === "fixed")) fixed.set(file.pattern, { file, params: {} });
    return { file, segments, rank: segments.map(({ kind }) => PRECEDENCE[kind]).join("") };
  });
  patterns.sort((a, b) => a.rank.localeCompare(b.rank));

  return (path) => {
    const exact = fixed.get(path);
    if (exact) return exact;
    const parts = splitPath(path).map(decodeURIComponent);
    for (const { file, segments } of patterns) {
      const params = matchSegments(segments, parts);
      if (params) return { file, params };
    }
    return undefined;
  };
}

/** Empty parts are dropped, so a base URL that ends in a slash still works. */
function splitPath(path: string): string[] {
  return path.split("/").filter(Boolean);
}

function parseSegment(text: string): Segment {
  if (text.startsWith("[[...")) return { kind: "optionalRest", name: text.slice(5, -2) };
  if (text.startsWith("[...")) return { kind: "rest", name: text.slice(4, -1) };
  if (text.startsWith("[")) return { kind: "one", name: text.slice(1, -1) };
  return { kind: "fixed", name: text };
}

function matchSegments(segments: Segment[], parts: string[]): Params | undefined {
  const params: Params = {};
  for (const [index, { kind, name }] of segments.entries()) {
    const part = parts[index];
    if (part === undefined) return kind === "optionalRest" ? params : undefined;
    if (kind === "rest" || kind === "optionalRest") return { ...params, [name]: parts.slice(index) };
    if (kind === "one") params[name] = part;
    else if (part !== name) return undefined;
  }
  return parts.length === segments.length ? params : undefined;
}
