import { Outlay as AgentClient, OutlayAdmin, type OutlayOptions } from "@outlay/sdk";
import type { Outlay } from "./outlay";

/** Long enough that a loaded machine causes no retry. */
const TIMEOUT_MS = 100_000;

export function adminSdk(outlay: Outlay, options: OutlayOptions = {}) {
  return new OutlayAdmin({ baseUrl: outlay.url, apiKey: outlay.adminKey, timeoutMs: TIMEOUT_MS, ...options });
}

export function agentSdk(outlay: Outlay, apiKey: string, options: OutlayOptions = {}) {
  return new AgentClient({ baseUrl: outlay.url, apiKey, timeoutMs: TIMEOUT_MS, ...options });
}

/** A new agent with this mandate, as an SDK client. */
export async function createSdkAgent(outlay: Outlay, mandate: object = {}, fields: object = {}) {
  return agentSdk(outlay, (await outlay.createAgent({ mandate, ...fields })).key);
}
