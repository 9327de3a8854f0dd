export type { ExpressMiddleware } from "./express.js";
export type { McpServerLike } from "./mcp.js";
export { type ChargeInput, type MerchantOptions, OutlayMerchant } from "./merchant-client.js";
export { accountId, PaymentRequiredError, type Price, requirePayment } from "./sale.js";
