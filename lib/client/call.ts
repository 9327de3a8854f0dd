import type { z } from "zod";
import type { ErrorBody, ErrorCode } from "@/lib/contracts/errors";
import type { Operation, ParamsOf, RequestHeader, ResponseOf } from "@/lib/contracts/operation";

export const UNREACHABLE = "Outlay could not be reached. Check the connection and try again.";

type InputOf<Schema> = Schema extends z.ZodType ? z.input<Schema> : never;

/** What picks out a read. A query field that is null or empty is left out. */
export type Target<Op extends Operation> = (keyof ParamsOf<Op> extends never
  ? { params?: undefined }
  : { params: ParamsOf<Op> }) & {
  query?: { [Name in keyof InputOf<Op["query"]>]?: InputOf<Op["query"]>[Name] | null };
};

export type CallInput<Op extends Operation> = Target<Op> & {
  body?: InputOf<Op["body"]>;
  headers?: Partial<Record<RequestHeader, string>>;
  signal?: AbortSignal;
};

export class ApiError extends Error {
  override readonly name = "ApiError";

  constructor(
    /** Zero if no answer came, in which case the change may or may not have been made. */
    readonly status: number,
    readonly code: ErrorCode,
    message: string,
    readonly field?: string,
  ) {
    super(message);
  }
}

/** The operation's address, for a request or a download link. */
export function urlOf<Op extends Operation>(operation: Op, target: Target<Op>): string {
  const params: Record<string, string> = target.params ?? {};
  const path = operation.path.replace(/\{(\w+)\}/g, (_, name: string) =>
    encodeURIComponent(params[name] ?? ""),
  );
  const search = new URLSearchParams();
  for (const [name, value] of Object.entries<unknown>(target.query ?? {})) {
    if (value !== undefined && value !== null && value !== "") search.set(name, String(value));
  }
  search.sort();
  return search.toString() ? `${path}?${search}` : path;
}

/** Calls the API as the signed-in user. Anything but a success throws an `ApiError`. */
export async function call<Op extends Operation>(
  operation: Op,
  input: CallInput<Op>,
): Promise<ResponseOf<Op>> {
  const hasBody = operation.method !== "GET" && operation.body !== undefined;
  const response = await fetch(urlOf(operation, input), {
    method: operation.method,
    headers: { ...(hasBody && { "Content-Type": "application/json" }), ...input.headers },
    body: hasBody ? JSON.stringify(input.body ?? {}) : undefined,
    signal: input.signal,
    cache: "no-store",
  }).catch((error: unknown) => {
    if (input.signal?.aborted) throw error;
    throw new ApiError(0, "unavailable", UNREACHABLE);
  });
  return readAnswer<Op>(response);
}

export async function readAnswer<Op extends Operation>(response: Response): Promise<ResponseOf<Op>> {
  if (response.status === 204) return null as ResponseOf<Op>;
  // A proxy in between may answer with a page, or cut the answer short.
  const body: unknown = await response.json().catch(() => undefined);
  if (response.ok && body !== undefined) return body as ResponseOf<Op>;

  const error = (body as Partial<ErrorBody> | null | undefined)?.error;
  if (error?.message) throw new ApiError(response.status, error.code, error.message, error.field);
  throw new ApiError(
    0,
    "unavailable",
    `Outlay's answer could not be read (HTTP ${response.status}). Try again.`,
  );
}
