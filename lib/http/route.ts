import type { z } from "zod";
import { invalidField } from "@/lib/contracts/errors";
import type { BodyOf, Operation, ParamsOf, QueryOf, ResponseOf } from "@/lib/contracts/operation";
import { parseInput } from "@/lib/contracts/parse-input";
import { toStorable } from "@/lib/contracts/storable";
import type { AgentActor, Caller, MerchantActor, Role, Staff, UserActor } from "@/lib/domain/actor";
import { normalizeHandle } from "@/lib/domain/names";
import { recallAgentKey, unlessKeyHasEnded } from "@/lib/features/keys/identify-key";
import { newId } from "@/lib/platform/ids";
import { authenticate, authorize, bearerKey } from "./authenticate";
import { limitRate } from "./limit-rate";
import { readJson } from "./read-body";
import { readIdempotencyKey } from "./read-headers";
import { errorResponse, jsonResponse } from "./respond";

type Callers = Record<Role, Staff> & {
  user: UserActor;
  agent: AgentActor;
  merchant: MerchantActor;
  anyone: null;
};

export interface Call<Op extends Operation> {
  caller: Callers[Op["who"][number]];
  /** A `handle` arrives normalised. */
  params: ParamsOf<Op>;
  query: QueryOf<Op>;
  body: BodyOf<Op>;
  /** Set only where the operation lists that header. */
  idempotencyKey: string | undefined;
  request: Request;
  requestId: string;
}

/** An answer with its own status or headers. */
export class Reply<Body> {
  constructor(
    readonly body: Body,
    readonly init: { status?: number; headers?: Record<string, string> },
  ) {}
}

type RefusalOf<Op extends Operation> = Op["refusal"] extends z.ZodType ? z.output<Op["refusal"]> : never;
type Answer<Op extends Operation> = ResponseOf<Op> | Reply<ResponseOf<Op> | RefusalOf<Op>> | Response;
type RouteContext = { params: Promise<Record<string, string | string[]>> };
export type RouteHandler = (request: Request, context: RouteContext) => Promise<Response>;

interface RouteOptions {
  /** The handler's change checks an agent's key under the lock, so a known key needs no query of its own. */
  checksKeyUnderLock?: boolean;
  /** For a route that takes other credentials than a key or a user's session. */
  identify?: (request: Request) => Promise<Caller>;
}

/** Authenticates, authorises and parses as the operation says, calls the handler, and words any error. */
export function route<Op extends Operation>(
  operation: Op,
  handler: (call: Call<Op>) => Answer<Op> | Promise<Answer<Op>>,
  { checksKeyUnderLock = false, identify = authenticate }: RouteOptions = {},
): RouteHandler {
  return async (request, context) => {
    const requestId = newId("req");
    let recalled: Caller | undefined;
    try {
      if (checksKeyUnderLock) recalled = recallAgentKey(bearerKey(request) ?? "");
      const caller = operation.who.includes("anyone") ? null : (recalled ?? (await identify(request)));
      if (caller) {
        limitRate(caller);
        authorize(caller, operation.who);
      }
      const input = await readInput(operation, request, context);
      const answer = await handler({ caller, ...input, request, requestId } as Call<Op>);
      if (answer instanceof globalThis.Response) return answer;

      const { body, init } = answer instanceof Reply ? answer : new Reply(answer, {});
      return jsonResponse(body, init.status ?? operation.status, {
        "x-request-id": requestId,
        ...init.headers,
      });
    } catch (error) {
      return errorResponse(
        recalled ? await unlessKeyHasEnded(error, () => authenticate(request)) : error,
        requestId,
      );
    }
  };
}

async function readInput(operation: Operation, request: Request, context: RouteContext) {
  const { body, query, headers, maxBodyBytes } = operation;
  return {
    params: operation.path.includes("{") ? readParams(await context.params) : {},
    query: query && parseInput(query, readQuery(request), "The query"),
    body: body && parseInput(body, await readJson(request, maxBodyBytes)),
    idempotencyKey: headers?.includes("Idempotency-Key") ? readIdempotencyKey(request) : undefined,
  };
}

function readParams(given: Record<string, string | string[]>): unknown {
  const { handle } = given;
  return toStorable(typeof handle === "string" ? { ...given, handle: normalizeHandle(handle) } : given);
}

/** An empty value, as a blank form field sends, is the same as none. */
function readQuery(request: Request): unknown {
  const query = new Map<string, string>();
  for (const [name, value] of new URL(request.url).searchParams) {
    if (query.has(name)) throw invalidField(name, "is given more than once");
    if (value !== "") query.set(name, value);
  }
  return toStorable(Object.fromEntries(query));
}
