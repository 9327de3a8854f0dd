import pg from "pg";
import { SetupError } from "../setup-error";

const CONNECT_TIMEOUT_MS = 10_000;
const POSTGRES_MAJOR_MIN = 15;

/** One connection to a server that Outlay can use, or an error that says why there is none. */
export async function connectChecked(url: string): Promise<pg.Client> {
  const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: CONNECT_TIMEOUT_MS });
  // A lost connection also fails the query in flight, which is where it is reported.
  client.on("error", () => undefined);
  const place = `database "${client.database}" at ${client.host}:${client.port}`;
  try {
    await client.connect();
  } catch (error) {
    throw new SetupError(`Cannot connect to ${place}: ${reasonOf(error)}. Check DATABASE_URL.`);
  }

  const { rows } = await client.query<{ major: number; encoding: string }>(
    `SELECT current_setting('server_version_num')::int / 10000 AS major,
            current_setting('server_encoding') AS encoding`,
  );
  const { major = 0, encoding } = rows[0] ?? {};
  if (major >= POSTGRES_MAJOR_MIN && encoding === "UTF8") return client;
  await client.end();
  throw new SetupError(
    `Outlay needs PostgreSQL ${POSTGRES_MAJOR_MIN} or later with the UTF8 encoding, ` +
      `but ${place} is version ${major} with ${encoding}.`,
  );
}

function reasonOf(error: unknown): string {
  // A name with several addresses fails with one error for each, and no message of its own.
  if (error instanceof AggregateError) return error.errors.map(reasonOf).join(", ");
  return error instanceof Error ? error.message : String(error);
}
