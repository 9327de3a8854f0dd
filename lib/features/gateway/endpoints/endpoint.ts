import { z } from "zod";
import { MAX_TOKENS, type ProviderName } from "@/lib/contracts/providers";
import type { Connection } from "../../providers/provider-keys";
import type { InputTally } from "./input-tally";

export type Fields = Record<string, unknown>;

export interface Searches {
  web_searches?: number;
  storage_searches?: number;
}

/** The most that one request can use. */
export interface Bound {
  /** Fields that the gateway sets, so that the bound holds and the usage is reported. */
  added: Fields;
  input: InputTally;
  outputTokens: number;
  /** The dearest way in which the input can be billed. */
  cacheWrites: "none" | "short" | "hour";
  searches?: Searches;
  serviceTier?: string | undefined;
}

/** What the vendor says that a finished call used. */
export interface Report {
  /** In the vendor's own form. */
  usage: unknown;
  searches?: Searches;
  serviceTier?: string | undefined;
  /** What a later request can name in place of sending it again. */
  stored?: { responseId: string; itemIds: string[] } | undefined;
}

/** How far a stream has come. Each endpoint moves it on, one event at a time. */
export interface Progress {
  /** The model has produced something that the vendor bills for. */
  produced: boolean;
  /** The model has stopped, though its usage may still be on the way. */
  stopped: boolean;
  failed: boolean;
  /** The answer as far as the events have told it. */
  answer?: Fields;
  /** Set only once the usage is final. */
  report?: Report;
}

/** `last` is the event that tells a client the call is over. `hide` is one that the client did not ask for. */
type EventKind = "pass" | "hide" | "last";

/** One of a vendor's paid routes. */
export interface Endpoint {
  provider: ProviderName;
  /** Begins the purpose in the ledger. */
  label: string;
  /** The price library's name for this route's form of usage. */
  usageFlavor: string;
  /** Throws for a request whose cost has no bound. */
  bound(request: Fields, connection: Pick<Connection, "baseUrl" | "defaultMaxOutputTokens">): Bound;
  report(answer: Fields, request: Fields): Report;
  /** `event` is the event's JSON, or its text where that is not an object. */
  follow?(progress: Progress, event: Fields | string, request: Fields): EventKind;
}

/** Never 0, which some compatible servers read as no bound. */
export const countIn = z.int().min(1).max(MAX_TOKENS).nullish();

export function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function fieldsOf(value: unknown): Fields {
  return isFields(value) ? value : {};
}

/** The objects in a list. A lone object counts as a list of one, as some compatible servers allow. */
export function itemsOf(value: unknown): Fields[] {
  return (Array.isArray(value) ? value : [value]).filter(isFields);
}

export function textOf(value: unknown): string | undefined {
  return typeof value === "string" ? value : undefined;
}

export function parseFields(text: string): Fields | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return isFields(value) ? value : undefined;
  } catch {
    return undefined;
  }
}
