import { type Decision, type Detail, reasonsOf } from "@/lib/domain/decision";
import { formatDollars } from "@/lib/domain/money";

/** An answer that only the gateway gives. The route puts it in the vendor's error shape. */
export class GatewayError extends Error {
  override readonly name = "GatewayError";

  constructor(
    readonly status: 402 | 502 | 504,
    readonly code: string,
    message: string,
    readonly extras: { field?: string; decisionId?: string; reasons?: string[]; mayRetry?: boolean } = {},
  ) {
    super(message);
  }
}

/** `problem` continues a sentence that starts with the field's name. */
export function notBounded(field: string, problem: string): GatewayError {
  return new GatewayError(
    402,
    "cost_not_bounded",
    `Outlay cannot bound this call's cost: ${field} ${problem}.`,
    {
      field,
    },
  );
}

/** Refuses the first of these fields that the request uses. */
export function refuseFields(body: Record<string, unknown>, problems: Record<string, string>): void {
  for (const [field, problem] of Object.entries(problems)) {
    const value = body[field];
    if (Array.isArray(value) ? value.length > 0 : value) throw notBounded(field, problem);
  }
}

export function notApproved({ id, status, amount, details }: Decision, stoppedBy?: Detail[]): GatewayError {
  const reasons = stoppedBy ?? details;
  const extras = { decisionId: id, reasons: reasonsOf(reasons) };
  const cost = `This call could cost up to ${formatDollars(amount)}`;
  if (status === "queued") {
    const message = `${cost}, and is waiting for a person's approval as ${id}. Once it is approved, send the same request again.`;
    return new GatewayError(402, "spend_queued", message, extras);
  }
  const message = [`${cost}, and Outlay rejected it.`, ...reasons.map((reason) => reason.message)].join(" ");
  return new GatewayError(402, "spend_rejected", message, extras);
}
