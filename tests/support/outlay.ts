import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { type Environment, launch, projectRoot } from "./cli";
import { createClient } from "./client";
import { createClock } from "./clock";
import { createDatabase, databaseAt } from "./database";
import { createDatabaseLink } from "./database-link";

type Options = {
  /** Settings on top of the defaults below; `undefined` unsets one. */
  env?: Environment;
  /** The time at which the server's clock starts. */
  clock?: string;
  /** The time at which the server's clock stands still from the start. */
  frozenAt?: string;
  /** Reach the database through a relay, which `cutDatabase` needs. */
  cuttable?: boolean;
  /** A database on a PostgreSQL of the test's own. */
  databaseUrl?: string;
};

type Installation = {
  database: ReturnType<typeof databaseAt>;
  link: Awaited<ReturnType<typeof createDatabaseLink>> | undefined;
  clock: ReturnType<typeof createClock>;
};

const randomHex = (bytes: number) => randomBytes(bytes).toString("hex");

/** The built server on a free port, with a database of its own. */
export async function startOutlay({ env, clock, frozenAt, cuttable, databaseUrl }: Options = {}) {
  const database = databaseUrl ? databaseAt(databaseUrl) : await createDatabase();
  const link = cuttable ? await createDatabaseLink(database.url) : undefined;
  return startProcess(
    { database, link, clock: createClock(clock, frozenAt) },
    {
      DATABASE_URL: link?.url ?? database.url,
      OUTLAY_SECRET: randomHex(32),
      OUTLAY_ADMIN_KEY: randomHex(32),
      OUTLAY_ALLOW_PRIVATE_URLS: "true",
      OUTLAY_RATE_LIMIT: "off",
      ...env,
    },
  );
}

/** The ways to talk to a server, however it was started. */
export function connectTo(url: string, adminKey: string) {
  const as = (key?: string) => createClient(`${url}/api/v1`, key);
  const admin = as(adminKey);

  return {
    url,
    adminKey,
    /** Clients whose paths are relative to /api/v1. */
    admin,
    as,
    /** A client whose paths are relative to the server's root. */
    http: (key?: string) => createClient(url, key),

    /** Creates an agent, by default with a fresh handle and a mandate that sets no rule. */
    async createAgent(fields: Record<string, unknown> = {}) {
      const created = await admin.post("/agents", {
        handle: `agent-${randomHex(4)}`,
        mandate: {},
        ...fields,
      });
      if (created.status !== 201) throw new Error(`The agent was refused: ${JSON.stringify(created.body)}`);
      const { handle, key } = created.body as { handle: string; key: string };
      const client = as(key);
      const pay = (amount: string | number, rest: object = {}, headers?: Record<string, string>) =>
        client.post("/pay", { amount, to: "vendor.example", purpose: "A test payment", ...rest }, headers);
      return { handle, key, pay, ...client };
    },
  };
}

async function startProcess(installation: Installation, env: Environment) {
  const { database, link, clock } = installation;
  function spawnServer(port: string) {
    const args = [...clock.nodeOptions, join(projectRoot, "bin/outlay.mjs"), "start"];
    const launched = launch(process.execPath, args, {
      env: { PORT: port, ...env, ...clock.environment() },
      stdio: ["ignore", "pipe", "pipe", "ipc"],
    });
    clock.follow(launched.child);
    return launched;
  }
  function relay() {
    if (!link) throw new Error("Start the server with { cuttable: true } to cut its database.");
    return link;
  }

  let server = spawnServer("0");
  const url = await server.ready();

  return {
    ...connectTo(url, env.OUTLAY_ADMIN_KEY ?? ""),
    /** The settings in force, for running the command line against the same installation. */
    env,
    databaseUrl: database.url,
    sql: database.sql,
    output: () => server.output(),
    pid: () => server.child.pid,

    stop: () => server.signal("SIGTERM"),
    kill: () => server.signal("SIGKILL"),
    /** Stops the server if it is running, and starts it again at the same address. */
    async restart(changes: Environment = {}) {
      await server.signal("SIGTERM");
      Object.assign(env, changes);
      server = spawnServer(new URL(url).port);
      await server.ready();
    },
    /** Another process on the same database, with the same settings and clock. */
    replica: (changes: Environment = {}) => startProcess(installation, { ...env, ...changes }),

    cutDatabase: () => relay().cut(),
    restoreDatabase: () => relay().restore(),
    dropDatabaseConnections: () => relay().dropConnections(),
    loseCommitAnswer: (marker: string) => relay().loseCommitAnswer(marker),
    ...clock.controls,
  };
}

export type Connection = ReturnType<typeof connectTo>;
export type Outlay = Awaited<ReturnType<typeof startOutlay>>;
export type TestAgent = Awaited<ReturnType<Outlay["createAgent"]>>;
