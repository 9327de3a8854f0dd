import { isRecord, parseJson } from "../core/json.js";

export interface ToolCall {
  /** The vendor's id for this call. */
  id: string;
  name: string;
  /** JSON text. */
  arguments: string;
}

export interface PendingCall extends ToolCall {
  decisionId: string;
}

/** Where one agent's queued calls wait. A `Map` fits; use a database to resume after a restart. */
export interface PendingCallStore {
  get(key: string): PendingCall | null | undefined | Promise<PendingCall | null | undefined>;
  set(key: string, call: PendingCall): unknown;
  delete(key: string): unknown;
}

/** Three keys for each call, for ten times as many calls as one agent can have queued. */
const MAX_KEYS_IN_MEMORY = 3_000;

class MemoryStore extends Map<string, PendingCall> {
  override set(key: string, call: PendingCall): this {
    const [oldest] = this.keys();
    if (oldest !== undefined && this.size >= MAX_KEYS_IN_MEMORY) this.delete(oldest);
    return super.set(key, call);
  }
}

/** Finds a queued call by its decision, by its own id, or by a later call that asks for the same thing. */
export class PendingCalls {
  readonly #store: PendingCallStore;

  constructor(store: PendingCallStore = new MemoryStore()) {
    this.#store = store;
  }

  async forDecision(decisionId: string): Promise<PendingCall | undefined> {
    return (await this.#store.get(decisionId)) ?? undefined;
  }

  async matching(call: ToolCall | PendingCall): Promise<PendingCall | undefined> {
    // A resumed call keeps its decision even if a twin has just forgotten it, or it would ask and run anew.
    if ("decisionId" in call) return call;
    const sameCall = await this.#store.get(await callKey(call));
    return sameCall ?? (await this.#store.get(await contentKey(call))) ?? undefined;
  }

  async remember(call: PendingCall): Promise<void> {
    for (const key of await keysOf(call)) await this.#store.set(key, call);
  }

  async forget(call: PendingCall): Promise<void> {
    for (const key of await keysOf(call)) {
      if ((await this.#store.get(key))?.decisionId === call.decisionId) await this.#store.delete(key);
    }
  }
}

async function keysOf(call: PendingCall): Promise<string[]> {
  return [call.decisionId, await callKey(call), await contentKey(call)];
}

/** Covers the arguments too, so that an approval can never be spent on other ones under the same id. */
export async function callKey(call: ToolCall, runId?: string): Promise<string> {
  return `call_${await digest([runId, call.id, call.name, parseJson(call.arguments)])}`;
}

async function contentKey(call: ToolCall): Promise<string> {
  return `content_${await digest([call.name, parseJson(call.arguments)])}`;
}

async function digest(value: unknown): Promise<string> {
  const text = JSON.stringify(value, (_key, part: unknown) =>
    isRecord(part) ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1))) : part,
  );
  const bytes = new Uint8Array(await crypto.subtle.digest("SHA-256", new TextEncoder().encode(text)));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}
