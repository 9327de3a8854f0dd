import { resolveClientOptions, type ClientOptions } from "./client-options.js";
import { ConnectionError, createApiError, TimeoutError, UsageError, type ApiError } from "./errors.js";
import { encodeBody, isRecord, parseJson } from "./json.js";
import { parseRetryAfterMs, retryDelayMs, sleep } from "./retry.js";

/** A longer delay makes a timer fire at once. */
const MAX_TIMER_MS = 2 ** 31 - 1;

export interface RequestOptions {
  signal?: AbortSignal;
  timeoutMs?: number;
  maxRetries?: number;
}

export interface IdempotentOptions extends RequestOptions {
  /** Give your own to make a call safe to repeat after a restart. Default: a random one for each call. */
  idempotencyKey?: string;
}

export interface ApiRequest extends IdempotentOptions {
  method: "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
  /** Below `/api/v1`. Build it with the `path` tag where it holds a caller's text. */
  path: string;
  /** The path starts at the server's root instead. */
  atRoot?: boolean;
  query?: object;
  body?: unknown;
  headers?: Record<string, string>;
  /** Sent as `Outlay-Run-Id`. */
  runId?: string;
  /** Sends one Idempotency-Key across all attempts, which makes the request safe to retry. */
  movesMoney?: boolean;
  /** Marks a POST or PATCH that does no harm when it arrives twice. */
  repeatable?: boolean;
  /** A 402 is an answer, such as a queued or rejected decision, and its body is returned. */
  accepts402?: boolean;
}

export interface ApiResponse<Body> {
  status: number;
  headers: Headers;
  body: Body;
}

/** A template tag that keeps each value inside its own path segment. */
export function path(parts: TemplateStringsArray, ...values: string[]): string {
  for (const value of values) {
    if (!value || /^\.{1,2}$/.test(value)) throw new UsageError(`"${value}" is not a handle or an id.`);
  }
  return String.raw(parts, ...values.map(encodeURIComponent));
}

/** Authentication, timeouts, idempotency, retries and errors, for every client in this package. */
export class Transport {
  readonly #options: Required<ClientOptions>;

  constructor(options: ClientOptions, keyVariable: string) {
    this.#options = resolveClientOptions(options, keyVariable);
  }

  get baseUrl(): string {
    return this.#options.baseUrl;
  }

  /** For a client of another package that calls Outlay itself. */
  get apiKey(): string {
    return this.#options.apiKey;
  }

  get timeoutMs(): number {
    return this.#options.timeoutMs;
  }

  async request<Body>(request: ApiRequest): Promise<Body> {
    return (await this.send<Body>(request)).body;
  }

  /** Like `request`, with the status and headers. A body that is not JSON needs `download`. */
  send<Body>(request: ApiRequest): Promise<ApiResponse<Body>> {
    return this.#withRetries(request, (response, bytes) => {
      const body = response.status === 204 ? null : parseJson(new TextDecoder().decode(bytes));
      if (body === undefined) throw this.#toError(response, undefined, request);
      return { status: response.status, headers: response.headers, body: body as Body };
    });
  }

  download(request: ApiRequest): Promise<Uint8Array> {
    return this.#withRetries(request, (_response, bytes) => bytes);
  }

  /** For a body too large to hold. Timeouts and retries end when it starts to arrive. */
  stream(request: ApiRequest): Promise<ReadableStream<Uint8Array>> {
    return this.#withRetries(request, (response) => response.body ?? new Blob([]).stream(), true);
  }

  async #withRetries<Result>(
    given: ApiRequest,
    read: (response: Response, bytes: Uint8Array) => Result,
    streams = false,
  ): Promise<Result> {
    const idempotencyKey = given.idempotencyKey ?? (given.movesMoney ? crypto.randomUUID() : undefined);
    const request = { ...given, idempotencyKey };
    const repeatable =
      request.repeatable ?? (idempotencyKey !== undefined || !["POST", "PATCH"].includes(request.method));
    const maxRetries = request.maxRetries ?? this.#options.maxRetries;

    for (let retries = 0; ; retries++) {
      try {
        const { response, bytes } = await this.#attempt(request, streams);
        if (response.ok) return read(response, bytes);
        const body = parseJson(new TextDecoder().decode(bytes));
        const isAnswer = response.status === 402 && request.accepts402 && isRecord(body) && !body.error;
        if (isAnswer) return read(response, bytes);
        throw this.#toError(response, body, request);
      } catch (error) {
        const delayMs = retries < maxRetries ? retryDelayMs(error, retries, repeatable) : undefined;
        if (delayMs === undefined) throw error;
        await sleep(delayMs, request.signal);
      }
    }
  }

  async #attempt(request: ApiRequest, streams: boolean): Promise<{ response: Response; bytes: Uint8Array }> {
    const { signal, idempotencyKey, timeoutMs = this.timeoutMs } = request;
    const expiry = new AbortController();
    const timeout = expiry.signal;
    const init: RequestInit = {
      method: request.method,
      headers: this.#headers(request),
      body: request.body === undefined ? undefined : encodeBody(request.body),
      // Following a redirect would turn a payment into a GET, or take it to another host.
      redirect: "manual",
      signal: signal ? AbortSignal.any([signal, timeout]) : timeout,
    };
    const timer = setTimeout(() => expiry.abort(), Math.min(timeoutMs, MAX_TIMER_MS));
    try {
      const response = await this.#options.fetch(this.#url(request), init);
      if (streams && response.ok) return { response, bytes: new Uint8Array() };
      return { response, bytes: new Uint8Array(await response.arrayBuffer()) };
    } catch (cause) {
      signal?.throwIfAborted();
      const context = { cause, idempotencyKey };
      throw timeout.aborted
        ? new TimeoutError(`Outlay at ${this.baseUrl} did not answer within ${timeoutMs} ms.`, context)
        : new ConnectionError(`Could not reach Outlay at ${this.baseUrl}.`, context);
    } finally {
      clearTimeout(timer);
    }
  }

  #url(request: ApiRequest): string {
    const url = new URL(`${this.baseUrl}${request.atRoot ? "" : "/api/v1"}${request.path}`);
    for (const [name, value] of Object.entries(request.query ?? {}) as [string, unknown][]) {
      if (value === undefined || value === null) continue;
      url.searchParams.set(name, value instanceof Date ? value.toISOString() : `${value as string}`);
    }
    return url.href;
  }

  #headers({ body, headers, idempotencyKey, runId }: ApiRequest): Record<string, string> {
    if (idempotencyKey !== undefined && !/^[\x20-\x7e]+$/.test(idempotencyKey)) {
      throw new UsageError("idempotencyKey must be one or more printable ASCII characters.");
    }
    return {
      accept: "application/json",
      authorization: `Bearer ${this.#options.apiKey}`,
      ...(body !== undefined && { "content-type": "application/json" }),
      ...(idempotencyKey !== undefined && { "idempotency-key": idempotencyKey }),
      ...(runId !== undefined && { "outlay-run-id": asUtf8Header(runId) }),
      ...headers,
    };
  }

  #toError(response: Response, body: unknown, { idempotencyKey }: ApiRequest): ApiError {
    const error = isRecord(body) && isRecord(body.error) ? body.error : {};
    const text = (value: unknown) => (typeof value === "string" ? value : undefined);
    const location = response.headers.get("location");
    const fallback = location
      ? `${this.baseUrl} redirects to ${location}. Set baseUrl to Outlay's final address.`
      : `${this.baseUrl} answered ${response.status} with a body that is not Outlay's. Check baseUrl.`;
    return createApiError({
      status: response.status,
      code: text(error.code) ?? "unexpected_response",
      message: text(error.message) ?? fallback,
      field: text(error.field),
      decisionId: text(error.decisionId),
      requestId: text(error.requestId),
      retryAfterMs: parseRetryAfterMs(response.headers.get("retry-after")),
      idempotencyKey,
    });
  }
}

/** A header holds bytes, one for each character, so other scripts travel as their UTF-8. */
export function asUtf8Header(text: string): string {
  return String.fromCharCode(...new TextEncoder().encode(text));
}
