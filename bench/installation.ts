import { setTimeout as sleep } from "node:timers/promises";
import { request } from "undici";
import { type Lab, query, SECRET } from "./lab";
import { AGENT, handleOf } from "./workload";

const CREATED_AT_ONCE = 10;
const BACKLOG_POLL_MS = 250;

export async function send<Answer>(
  url: string,
  key: string,
  method = "GET",
  body?: object,
  expected = [200, 201],
) {
  const headers = { authorization: `Bearer ${key}`, "content-type": "application/json" };
  const response = await request(url, { method, headers, body: body && JSON.stringify(body) });
  const text = await response.body.text();
  if (!expected.includes(response.statusCode))
    throw new Error(`${method} ${url} gave ${response.statusCode}: ${text}`);
  return JSON.parse(text) as Answer;
}

/** Outlay on a database of its own, with its agents. */
export async function install(lab: Lab, agentCount: number) {
  const databaseUrl = await lab.createDatabase();
  const env = {
    PORT: "0",
    DATABASE_URL: databaseUrl,
    OUTLAY_SECRET: SECRET,
    OUTLAY_ADMIN_KEY: SECRET,
    OUTLAY_ALLOW_PRIVATE_URLS: "true",
    // The limiter still runs. Its default would cap one key at 1,000 a second.
    OUTLAY_RATE_LIMIT: "1000000",
  };
  const server = await lab.startOutlay(env);
  const admin = <Answer>(path: string, method?: string, body?: object) =>
    send<Answer>(`${server.url}/api/v1${path}`, SECRET, method, body);

  const keys: string[] = [];
  while (keys.length < agentCount) {
    const next = Array.from({ length: Math.min(CREATED_AT_ONCE, agentCount - keys.length) }, (_, offset) =>
      admin<{ key: string }>("/agents", "POST", { handle: handleOf(keys.length + offset), ...AGENT }),
    );
    keys.push(...(await Promise.all(next)).map(({ key }) => key));
  }

  return {
    ...server,
    databaseUrl,
    keys,
    admin,
    payUrl: `${server.url}/api/v1/pay`,
    startReplica: () => lab.startOutlay(env),

    /** Waits out sealing and rollups, so that none of this contender's work lands in the next one's run. */
    async catchUp(): Promise<void> {
      const backlog = "SELECT FROM spend_backlog UNION ALL SELECT FROM seal_backlog LIMIT 1";
      // Reading a rollup folds the backlog now, and not at the next sweep.
      await admin("/spend/summary");
      while ((await query(databaseUrl, backlog)).length > 0) await sleep(BACKLOG_POLL_MS);
    },
  };
}

export type Installation = Awaited<ReturnType<typeof install>>;
