export type { PaymentReceipt, PaymentToolOptions } from "./payment-tool.js";
export type { PendingCall, PendingCallStore, ToolCall } from "./pending-calls.js";
export { ToolGate, type GatedCall, type GovernOptions, type ResumedCall } from "./tool-gate.js";
export type { ToolNotice, ToolOutcome } from "./tool-notice.js";
export type { FromArguments, Price, ToolPricing } from "./tool-pricing.js";
export type { PricedTool, ToolArguments } from "./toolbox.js";
