import { z } from "zod";
import type { Detail } from "@/lib/domain/decision";
import { detailSchema } from "./detail";

/** Every error that the API can answer, with its HTTP status. */
export const ERROR_STATUS = {
  invalid_request: 400,
  invalid_key: 401,
  agent_revoked: 401,
  invalid_token: 401,
  forbidden: 403,
  charge_refused: 403,
  not_found: 404,
  method_not_allowed: 405,
  idempotency_conflict: 409,
  already_decided: 409,
  already_claimed: 409,
  already_closed: 409,
  no_longer_fits: 409,
  handle_taken: 409,
  claim_mismatch: 409,
  not_approved: 409,
  not_settled: 409,
  insufficient_funds: 409,
  conflict: 409,
  stale_version: 412,
  too_large: 413,
  rate_limited: 429,
  internal: 500,
  unavailable: 503,
} as const;

export type ErrorCode = keyof typeof ERROR_STATUS;

export interface ErrorExtras {
  field?: string | undefined;
  details?: Detail[];
  decisionId?: string;
  retryAfterSeconds?: number;
  cause?: unknown;
}

/** An error whose message is safe, and meant, to be shown to the caller. */
export class OutlayError extends Error {
  override readonly name = "OutlayError";

  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly extras: ErrorExtras = {},
  ) {
    super(message, { cause: extras.cause });
  }

  // Next bundles its own copy of this class, and errors cross between the copies.
  static override [Symbol.hasInstance](value: unknown): boolean {
    return value instanceof Error && value.name === "OutlayError";
  }
}

/** `problem` continues a sentence that starts with the field's name. */
export function invalidField(field: string, problem: string): OutlayError {
  return new OutlayError("invalid_request", `${field} ${problem}.`, { field });
}

export const errorSchema = z
  .object({
    error: z.object({
      code: z.enum(Object.keys(ERROR_STATUS) as ErrorCode[]),
      message: z.string(),
      field: z.string().optional(),
      details: z.array(detailSchema).optional(),
      decisionId: z.string().optional().describe("The decision that records a refused charge."),
      requestId: z.string(),
    }),
  })
  .meta({ id: "Error" });

export type ErrorBody = z.infer<typeof errorSchema>;
