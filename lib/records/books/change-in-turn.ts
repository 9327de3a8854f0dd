import { OutlayError } from "@/lib/contracts/errors";
import { singleton } from "@/lib/platform/singleton";
import { type Transaction, transaction } from "@/lib/platform/transaction";
import type { Books } from "./books";
import { type Needs, openBooks } from "./open-books";
import { saveBooks } from "./save-books";

const MAX_WAITING_PER_TREE = 1000;

const turns = singleton("books-turns", () => new Map<string, { last: Promise<unknown>; waiting: number }>());

/**
 * For a change that must read or write other tables under the lock, and so cannot join a group commit.
 * One tree's changes wait here and not in the database, where a burst would take every connection.
 */
export async function changeInTurn<Result>(
  needs: Needs,
  change: (books: Books, tx: Transaction) => Promise<Result>,
): Promise<Result> {
  const root = needs.agents.at(-1) ?? "";
  const turn = turns.get(root) ?? { last: Promise.resolve(), waiting: 0 };
  if (turn.waiting >= MAX_WAITING_PER_TREE)
    throw new OutlayError("unavailable", "Outlay is too busy, and changed nothing. Try again shortly.");

  const commit = () =>
    transaction(async (tx) => {
      const books = await openBooks(tx.sql, [needs]);
      const result = await change(books, tx);
      if (books.revision > 0) await saveBooks(tx.sql, books);
      return result;
    });
  const committed = turn.last.then(commit, commit);
  turn.last = committed;
  turn.waiting++;
  turns.set(root, turn);
  try {
    return await committed;
  } finally {
    if (--turn.waiting === 0) turns.delete(root);
  }
}
