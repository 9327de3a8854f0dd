import { db, type Prisma } from "./database";
import { isDeadlock } from "./database-errors";
import { takingTurns } from "./prisma-adapter";
import type { Sql, Statement } from "./sql";

const MAX_ATTEMPTS = 3;
const LIMITS = { maxWait: 5000, timeout: 30_000, isolationLevel: "ReadCommitted" } as const;

export interface Transaction {
  db: Prisma.TransactionClient;
  sql: Sql;
}

/** `work` runs again after a deadlock, so it must make no network call. */
export async function transaction<Result>(work: (tx: Transaction) => Promise<Result>): Promise<Result> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await db().$transaction((client) => work({ db: client, sql: sqlIn(client) }), LIMITS);
    } catch (error) {
      if (attempt === MAX_ATTEMPTS || !isDeadlock(error)) throw error;
    }
  }
}

/** Prisma reads each relation with a query of its own. In here they all see the same moment. */
export function readWithRelations<Result>(
  read: (client: Transaction["db"]) => Promise<Result>,
): Promise<Result> {
  return db().$transaction(read, { ...LIMITS, isolationLevel: "RepeatableRead" });
}

function sqlIn(client: Prisma.TransactionClient): Sql {
  // A read that is sent behind a lock must run behind it, and Prisma does not promise that order.
  const inTurn = takingTurns();
  return <Row>({ text }: Statement, values: unknown[] = []) =>
    inTurn(() => client.$queryRawUnsafe<Row[]>(text, ...values));
}
