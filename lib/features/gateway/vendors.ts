import type { ProviderName } from "@/lib/contracts/providers";

export interface Failure {
  status: number;
  code: string;
  message: string;
  field?: string | undefined;
  decisionId?: string | undefined;
  reasons?: string[] | undefined;
}

interface Vendor {
  baseUrl: string;
  /** The only headers of the agent's that reach the vendor. The others could pick who is billed. */
  passedHeaders: string[];
  ownHeaders(apiKey: string): Record<string, string>;
  errorBody(failure: Failure): object;
}

const ERROR_TYPES: Record<number, string> = {
  401: "authentication_error",
  402: "billing_error",
  403: "permission_error",
  404: "not_found_error",
  413: "request_too_large",
  429: "rate_limit_error",
};

function errorType(status: number): string {
  return ERROR_TYPES[status] ?? (status >= 500 ? "api_error" : "invalid_request_error");
}

export const VENDORS: Record<ProviderName, Vendor> = {
  openai: {
    baseUrl: "https://api.openai.com/v1",
    passedHeaders: ["openai-beta", "x-client-request-id"],
    ownHeaders: (apiKey) => ({ authorization: `Bearer ${apiKey}` }),
    errorBody: ({ status, field, ...error }) => ({
      error: { type: errorType(status), param: field ?? null, ...error },
    }),
  },
  anthropic: {
    baseUrl: "https://api.anthropic.com",
    passedHeaders: ["anthropic-version", "anthropic-beta"],
    ownHeaders: (apiKey) => ({ "x-api-key": apiKey, "anthropic-version": "2023-06-01" }),
    errorBody: ({ status, ...error }) => ({ type: "error", error: { type: errorType(status), ...error } }),
  },
};
