import { UsageError } from "./errors.js";

const DEFAULT_BASE_URL = "http://127.0.0.1:3000";
const DEFAULT_TIMEOUT_MS = 10_000;
const DEFAULT_MAX_RETRIES = 3;

export interface ClientOptions {
  /** Default: the client's own environment variable, such as `OUTLAY_AGENT_KEY`. */
  apiKey?: string;
  /** Default: `OUTLAY_URL`, then `http://127.0.0.1:3000`. */
  baseUrl?: string;
  /** For each attempt. Default: 10 seconds. */
  timeoutMs?: number;
  /** Attempts after the first. Default: 3. */
  maxRetries?: number;
  fetch?: typeof fetch;
}

export function resolveClientOptions(options: ClientOptions, keyVariable: string): Required<ClientOptions> {
  const apiKey = (options.apiKey ?? readEnvironment(keyVariable))?.trim();
  if (!apiKey) throw new UsageError(`No key was given. Pass apiKey, or set ${keyVariable}.`);
  if (!/^[\x20-\x7e]+$/.test(apiKey)) {
    throw new UsageError("The key has a line break or a character outside ASCII. Copy it again.");
  }
  return {
    apiKey,
    baseUrl: readBaseUrl(options.baseUrl ?? readEnvironment("OUTLAY_URL") ?? DEFAULT_BASE_URL),
    timeoutMs: options.timeoutMs ?? DEFAULT_TIMEOUT_MS,
    maxRetries: options.maxRetries ?? DEFAULT_MAX_RETRIES,
    fetch: options.fetch ?? ((input, init) => fetch(input, init)),
  };
}

/** Takes the installation's address with or without a closing slash or `/api/v1`. */
function readBaseUrl(text: string): string {
  const address = text.trim().replace(/(\/api\/v1)?\/*$/, "");
  if (!/^https?:\/\//i.test(address) || !URL.canParse(address)) {
    throw new UsageError(`baseUrl must be an address such as ${DEFAULT_BASE_URL}, not "${text}".`);
  }
  return address;
}

function readEnvironment(name: string): string | undefined {
  // Edge runtimes have no `process`, and an empty variable counts as unset.
  const value = typeof process === "undefined" ? undefined : process.env[name];
  return value === "" ? undefined : value;
}
