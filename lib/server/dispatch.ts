import type { IncomingMessage, RequestListener, ServerResponse } from "node:http";
import { getRequestListener, type HttpBindings, RequestError } from "@hono/node-server";
import { RESPONSE_ALREADY_SENT } from "@hono/node-server/utils/response";
import { type ErrorCode, OutlayError } from "@/lib/contracts/errors";
import { errorResponse } from "@/lib/http/respond";
import { mayBeVisitor, meetVisitor } from "@/lib/http/visitors/meet-visitor";
import { settings } from "@/lib/platform/settings";
import { stampClientAddress } from "./client-address";
import { observeRequest } from "./observe-request";
import type { Pages } from "./pages";
import { createRouter, type Handlers, type Match, type RouteFile } from "./router";

const METHODS = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"];
/** Callers of these paths are programs, so a miss is answered in JSON and not with a page. */
const API_PATH = /^\/+(api\/+)?v1(\/|$)/;
const MALFORMED_URL = "The request's URL or Host header is malformed.";
const ADAPTER_OPTIONS = { overrideGlobalObjects: false, hostname: "localhost", errorHandler: answerFailure };

/** Sends a request to its route file, or else to Next. Without `files`, Next serves the routes too. */
export function createDispatcher(files: RouteFile[] | undefined, pages: Pages): RequestListener {
  const { trustedProxies } = settings();
  const findRoute = createRouter(files ?? []);
  const loaded = new Map<RouteFile, Handlers>();

  async function callRoute(request: Request, { file, params }: Match): Promise<Response> {
    let handlers = loaded.get(file);
    if (!handlers) loaded.set(file, (handlers = await file.load()));
    const handler = handlerFor(handlers, request.method);
    if (handler) return handler(request, { params: Promise.resolve(params) });

    const allow = METHODS.filter((method) => handlerFor(handlers, method)).join(", ");
    const refusal = refuse("method_not_allowed", `This route takes ${allow}, not ${request.method}.`);
    refusal.headers.set("allow", allow);
    return refusal;
  }

  const serveApi = getRequestListener((request, { incoming }) => {
    const path = pathOf(incoming);
    if (path === undefined) return refuse("invalid_request", MALFORMED_URL);
    const match = findRoute(path);
    if (match) return callRoute(request, match);
    return refuse("not_found", "There is no such route. /api/v1/openapi.json lists them all.");
  }, ADAPTER_OPTIONS);

  /** A route file's pattern, "page" for what Next serves, or "unknown". */
  function routeOf(request: IncomingMessage): string {
    const path = pathOf(request);
    if (path === undefined) return "unknown";
    return findRoute(path)?.file.pattern ?? (files && API_PATH.test(path) ? "unknown" : "page");
  }

  function serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    return routeOf(request) === "page" ? pages.handle(request, response) : serveApi(request, response);
  }

  const serveVisitor = getRequestListener(async (request, bindings) => {
    const answer = await meetVisitor(request);
    if (answer) return answer;
    const { incoming, outgoing } = bindings as HttpBindings;
    await serve(incoming, outgoing);
    return RESPONSE_ALREADY_SENT;
  }, ADAPTER_OPTIONS);

  return (request, response) => {
    stampClientAddress(request, trustedProxies);
    observeRequest(request, response, routeOf(request));
    void (mayBeVisitor(request.method, request.url ?? "") ? serveVisitor : serve)(request, response);
  };
}

function handlerFor(handlers: Handlers, method: string) {
  return handlers[method] ?? (method === "HEAD" ? handlers.GET : undefined);
}

/** Undefined for a target that is not a path, whose percent-encoding is broken, or that holds a NUL. */
function pathOf({ url = "" }: Pick<IncomingMessage, "url">): string | undefined {
  const queryAt = url.indexOf("?");
  const path = queryAt === -1 ? url : url.slice(0, queryAt);
  if (!path.startsWith("/")) return URL.canParse(url) ? pathOf({ url: new URL(url).pathname }) : undefined;
  try {
    return path.includes("%") && decodeURIComponent(path).includes("\0") ? undefined : path;
  } catch {
    return undefined;
  }
}

function answerFailure(error: unknown): Response {
  return error instanceof RequestError ? refuse("invalid_request", MALFORMED_URL) : errorResponse(error);
}

function refuse(code: ErrorCode, message: string): Response {
  return errorResponse(new OutlayError(code, message));
}
