// Hints between processes that something changed. A hint can be lost, so listeners read the truth again.
import pg from "pg";
import { LIVE_TOPICS, type LiveTopic } from "@/lib/contracts/installation";
import { log } from "./log";
import { settings } from "./settings";
import { singleton } from "./singleton";
import type { Sql } from "./sql";

const CHANNEL = "outlay";
const RECONNECT_MS = 1000;

export interface Signal {
  topic: LiveTopic;
  /** What changed. Without it, anything in the topic may have. */
  id?: string | undefined;
}

const hub = singleton("signals", () => ({
  listeners: new Set<(signal: Signal) => void>(),
  client: undefined as pg.Client | undefined,
}));

/** They arrive when the transaction commits. NOTIFY serialises commits, so keep it off ordinary payments. */
export async function sendSignals(sql: Sql, signals: readonly Signal[]): Promise<void> {
  if (signals.length === 0) return;
  const text = `SELECT pg_notify('${CHANNEL}', payload)::text FROM unnest($1::text[]) AS payload`;
  await sql({ text }, [signals.map(({ topic, id }) => (id ? `${topic} ${id}` : topic))]);
}

/** Gives the function that stops listening. */
export function onSignal(listener: (signal: Signal) => void): () => void {
  hub.listeners.add(listener);
  if (!hub.client) void connect();
  return () => hub.listeners.delete(listener);
}

export async function closeSignals(): Promise<void> {
  const { client } = hub;
  hub.client = undefined;
  hub.listeners.clear();
  await client?.end();
}

function announce(signal: Signal): void {
  for (const listener of hub.listeners) listener(signal);
}

async function connect(): Promise<void> {
  const { directDatabaseUrl, databaseUrl } = settings();
  const client = new pg.Client({
    connectionString: directDatabaseUrl ?? databaseUrl,
    application_name: "outlay signals",
    keepAlive: true,
  });
  hub.client = client;

  const reconnect = (err: unknown) => {
    if (hub.client !== client) return;
    log.warn({ err }, "Lost the database connection that hears of changes");
    hub.client = undefined;
    client.end().catch(() => undefined);
    setTimeout(() => {
      if (!hub.client && hub.listeners.size > 0) void connect();
    }, RECONNECT_MS).unref();
  };
  client.on("error", reconnect);
  client.on("notification", ({ payload = "" }) => {
    const [topic, id] = payload.split(" ");
    announce({ topic: topic as LiveTopic, id });
  });

  try {
    await client.connect();
    await client.query(`LISTEN ${CHANNEL}`);
    // Whatever was sent before this moment was missed.
    for (const topic of LIVE_TOPICS) announce({ topic });
  } catch (error) {
    reconnect(error);
  }
}
