export { OutlayAdmin } from "./admin/admin-client.js";
export { Outlay, type OutlayOptions } from "./agent/agent-client.js";
export type { GuardedWork, GuardOptions, GuardOutcome, Spend } from "./agent/guard.js";
export type { WaitOptions } from "./agent/wait-for-decision.js";
export type { ClientOptions } from "./core/client-options.js";
export {
  ApiError,
  AuthenticationError,
  ConflictError,
  ConnectionError,
  ForbiddenError,
  InvalidRequestError,
  NotFoundError,
  OutlayError,
  RateLimitError,
  ReceiptVerificationError,
  TimeoutError,
  UnavailableError,
  UsageError,
  WebhookVerificationError,
} from "./core/errors.js";
export type { Page, Paged, PageQuery } from "./core/paged.js";
export { verifyReceipt } from "./core/receipts.js";
export type { IdempotentOptions, RequestOptions } from "./core/transport.js";
export { verifyWebhook, type WebhookDelivery } from "./core/verify-webhook.js";
export type * from "./types/agent.js";
export type * from "./types/alert.js";
export type * from "./types/backtest.js";
export type * from "./types/decision.js";
export type * from "./types/merchant.js";
export type * from "./types/directory.js";
export type * from "./types/evidence.js";
export type * from "./types/money.js";
export type * from "./types/provider.js";
export type * from "./types/webhook.js";
export type * from "./types/x402.js";
