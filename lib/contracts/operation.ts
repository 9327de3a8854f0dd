import type { z } from "zod";
import type { Role } from "@/lib/domain/actor";

/** A role admits staff of that role or above. `user` admits any signed-in person, and no key. */
export type Access = Role | "user" | "agent" | "merchant" | "anyone";

export type RequestHeader = "Idempotency-Key" | "Outlay-Run-Id" | "If-Match";

/** One route of the API. It drives validation, the OpenAPI document and the browser's client. */
export interface Operation {
  method: "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
  /** The whole path, with `{name}` for each parameter. */
  path: string;
  tag: string;
  summary: string;
  description?: string;
  who: readonly Access[];
  headers?: readonly RequestHeader[];
  query?: z.ZodObject;
  /** A request with no body is read as `{}`. */
  body?: z.ZodType;
  maxBodyBytes?: number;
  /** The status of a success. The default is 200. */
  status?: number;
  response: z.ZodType;
  /** Set where the answer is not JSON. */
  contentType?: string;
  /** The body of a 402, where money can be refused. */
  refusal?: z.ZodType;
}

export function operation<const Op extends Operation>(definition: Op): Op {
  return definition;
}

type ParamNames<Path> = Path extends `${string}{${infer Name}}${infer Rest}`
  ? Name | ParamNames<Rest>
  : never;

export type ParamsOf<Op extends Operation> = Record<ParamNames<Op["path"]>, string>;
export type QueryOf<Op extends Operation> = Op["query"] extends z.ZodType ? z.output<Op["query"]> : undefined;
export type BodyOf<Op extends Operation> = Op["body"] extends z.ZodType ? z.output<Op["body"]> : undefined;
export type ResponseOf<Op extends Operation> = z.output<Op["response"]>;
