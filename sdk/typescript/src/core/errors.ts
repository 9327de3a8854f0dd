/** The base of every error that this package throws. A queued or rejected payment is a value, not an error. */
export class OutlayError extends Error {
  override name = "OutlayError";
}

/** The client was given something that it cannot use. No request was made. */
export class UsageError extends OutlayError {
  override name = "UsageError";
}

/** No answer arrived. The request may still have taken effect: repeat it with `idempotencyKey` to find out. */
export class ConnectionError extends OutlayError {
  override name = "ConnectionError";
  readonly idempotencyKey: string | undefined;

  constructor(message: string, options: { cause?: unknown; idempotencyKey?: string } = {}) {
    super(message, { cause: options.cause });
    this.idempotencyKey = options.idempotencyKey;
  }
}

export class TimeoutError extends ConnectionError {
  override name = "TimeoutError";
}

export class WebhookVerificationError extends OutlayError {
  override name = "WebhookVerificationError";
}

export class ReceiptVerificationError extends OutlayError {
  override name = "ReceiptVerificationError";
}

export interface ApiErrorFields {
  status: number;
  /** Stable and safe to branch on, such as `already_claimed`. */
  code: string;
  message: string;
  field?: string;
  /** The decision that records a refused charge. */
  decisionId?: string;
  requestId?: string;
  retryAfterMs?: number;
  idempotencyKey?: string;
}

/** The server answered with an error. */
export class ApiError extends OutlayError {
  override name = "ApiError";
  readonly status: number;
  readonly code: string;
  readonly field: string | undefined;
  readonly decisionId: string | undefined;
  readonly requestId: string | undefined;
  readonly retryAfterMs: number | undefined;
  readonly idempotencyKey: string | undefined;

  constructor(fields: ApiErrorFields) {
    super(fields.message);
    this.status = fields.status;
    this.code = fields.code;
    this.field = fields.field;
    this.decisionId = fields.decisionId;
    this.requestId = fields.requestId;
    this.retryAfterMs = fields.retryAfterMs;
    this.idempotencyKey = fields.idempotencyKey;
  }
}

export class InvalidRequestError extends ApiError {
  override name = "InvalidRequestError";
}

export class AuthenticationError extends ApiError {
  override name = "AuthenticationError";
}

export class ForbiddenError extends ApiError {
  override name = "ForbiddenError";
}

export class NotFoundError extends ApiError {
  override name = "NotFoundError";
}

export class ConflictError extends ApiError {
  override name = "ConflictError";
}

export class RateLimitError extends ApiError {
  override name = "RateLimitError";
}

export class UnavailableError extends ApiError {
  override name = "UnavailableError";
}

const ERROR_BY_STATUS: Record<number, typeof ApiError> = {
  400: InvalidRequestError,
  401: AuthenticationError,
  403: ForbiddenError,
  404: NotFoundError,
  409: ConflictError,
  412: ConflictError,
  413: InvalidRequestError,
  429: RateLimitError,
};

export function createApiError(fields: ApiErrorFields): ApiError {
  const Kind = fields.status >= 500 ? UnavailableError : (ERROR_BY_STATUS[fields.status] ?? ApiError);
  return new Kind(fields);
}

export function hasErrorCode(error: unknown, ...codes: string[]): error is ApiError {
  return error instanceof ApiError && codes.includes(error.code);
}
