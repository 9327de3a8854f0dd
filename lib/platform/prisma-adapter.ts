import { PrismaPg } from "@prisma/adapter-pg";

/** Prisma loads a row's relations all at once. In a transaction they share a connection, which takes one at a time. */
export class PrismaAdapter extends PrismaPg {
  override async connect() {
    const adapter = await super.connect();
    const startTransaction = adapter.startTransaction.bind(adapter);
    adapter.startTransaction = async (isolationLevel) => {
      const tx = await startTransaction(isolationLevel);
      const inTurn = takingTurns();
      const [queryRaw, executeRaw] = [tx.queryRaw.bind(tx), tx.executeRaw.bind(tx)];
      tx.queryRaw = (query) => inTurn(() => queryRaw(query));
      tx.executeRaw = (query) => inTurn(() => executeRaw(query));
      return tx;
    };
    return adapter;
  }
}

/** Work that is given to the returned function runs one piece at a time, in order. */
export function takingTurns() {
  let previous: Promise<unknown> = Promise.resolve();
  return <Result>(work: () => Promise<Result>): Promise<Result> => {
    const result = previous.then(work);
    previous = result.catch(() => undefined);
    return result;
  };
}
