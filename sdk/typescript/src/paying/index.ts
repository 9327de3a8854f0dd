export { ChallengeError, UnpaidError } from "./errors.js";
export { payingFetch, type PayingFetchOptions } from "./fetch.js";
export { type McpClientLike, payingMcpClient, type PayingMcpOptions } from "./mcp.js";
export type { PayingOptions, PaymentPrompt } from "./options.js";
