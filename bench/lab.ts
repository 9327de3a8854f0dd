// One PostgreSQL, and the processes that the benchmark runs on it.
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import pg from "pg";
import { startEmbeddedPostgres } from "@/lib/platform/postgres/embedded";

const ROOT = join(import.meta.dirname, "..");
export const SECRET = randomBytes(32).toString("hex");

export interface Server {
  url: string;
  residentMegabytes(): number;
  stop(): Promise<void>;
}

export async function query<Row extends pg.QueryResultRow>(url: string, text: string): Promise<Row[]> {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query<Row>(text)).rows;
  } finally {
    await client.end();
  }
}

export async function openLab() {
  const folder = mkdtempSync(join(tmpdir(), "outlay-bench-"));
  const postgres = await startEmbeddedPostgres(folder);
  const running = new Set<ChildProcess>();
  let databases = 0;

  function launch(args: string[], env: Record<string, string>) {
    const child = spawn(process.execPath, args, {
      cwd: folder,
      env: {
        PATH: process.env.PATH,
        TSX_TSCONFIG_PATH: join(ROOT, "tsconfig.json"),
        NODE_ENV: "production",
        ...env,
      },
      stdio: ["ignore", "pipe", "inherit"],
    });
    running.add(child);
    child.once("exit", () => running.delete(child));
    return child;
  }

  async function stop(child: ChildProcess): Promise<void> {
    if (running.has(child) && child.kill("SIGTERM")) await once(child, "exit");
  }

  async function serve(args: string[], env: Record<string, string>): Promise<Server> {
    const child = launch(args, env);
    const url = await new Promise<string>((resolve, reject) => {
      child.once("exit", () => reject(new Error(`${args.join(" ")} ended before it was ready.`)));
      child.stdout.on("data", (chunk: Buffer) => {
        const address = /ready at (http:\S+)/.exec(chunk.toString())?.[1];
        if (address) resolve(address);
      });
    });
    const residentMegabytes = () =>
      Number(execFileSync("ps", ["-o", "rss=", "-p", String(child.pid)])) / 1024;
    return { url, residentMegabytes, stop: () => stop(child) };
  }

  const script = (name: string) => ["--import", import.meta.resolve("tsx"), join(ROOT, "bench", name)];

  return {
    postgresUrl: postgres.url,

    async createDatabase(): Promise<string> {
      const name = `bench_${databases++}`;
      await query(postgres.url, `CREATE DATABASE ${name}`);
      return Object.assign(new URL(postgres.url), { pathname: name }).href;
    },

    /** The script behind `npm start`. */
    startOutlay: (env: Record<string, string>) => serve([join(ROOT, "scripts/start.mjs")], env),

    startYardstick: (env: Record<string, string>) => serve(script("peer-server.ts"), env),

    async seedHistory(databaseUrl: string, decisions: number): Promise<void> {
      const child = launch([...script("seed-history.ts"), String(decisions)], {
        DATABASE_URL: databaseUrl,
        OUTLAY_SECRET: SECRET,
      });
      const [code] = (await once(child, "exit")) as [number];
      if (code !== 0) throw new Error("The history could not be made.");
    },

    async close(): Promise<void> {
      await Promise.all([...running].map(stop));
      await postgres.stop();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

export type Lab = Awaited<ReturnType<typeof openLab>>;
