import { ERROR_STATUS, type ErrorBody, OutlayError } from "@/lib/contracts/errors";
import { isDatabaseUnavailable } from "@/lib/platform/database-errors";
import { newId } from "@/lib/platform/ids";
import { log } from "@/lib/platform/log";

export function jsonResponse(body: unknown, status = 200, headers?: Record<string, string>): Response {
  return new Response(JSON.stringify(body), {
    status,
    headers: {
      "content-type": "application/json; charset=utf-8",
      "cache-control": "no-store",
      "x-content-type-options": "nosniff",
      ...headers,
    },
  });
}

/** What the caller may be told of any error. Anything unexpected is logged, and not shown. */
export function toPublicError(error: unknown, requestId: string): OutlayError {
  if (error instanceof OutlayError) return error;
  if (isDatabaseUnavailable(error)) {
    log.warn({ err: error, requestId }, "The database is unavailable");
    return new OutlayError(
      "unavailable",
      "The database is unavailable. Try again, with the same Idempotency-Key.",
    );
  }
  log.error({ err: error, requestId }, "A request failed");
  return new OutlayError(
    "internal",
    "Outlay could not finish this request. Its log has the cause, under this requestId.",
  );
}

export function errorResponse(error: unknown, requestId = newId("req")): Response {
  const { code, message, extras } = toPublicError(error, requestId);
  const status = ERROR_STATUS[code];
  const retryAfterSeconds = extras.retryAfterSeconds ?? (code === "unavailable" ? 1 : undefined);
  const body: ErrorBody = {
    error: {
      code,
      message,
      field: extras.field,
      details: extras.details,
      decisionId: extras.decisionId,
      requestId,
    },
  };
  return jsonResponse(body, status, {
    "x-request-id": requestId,
    ...(status === 401 && { "www-authenticate": "Bearer" }),
    ...(retryAfterSeconds !== undefined && { "retry-after": String(retryAfterSeconds) }),
  });
}
