import ipaddr from "ipaddr.js";
import { OutlayError } from "@/lib/contracts/errors";
import { now } from "@/lib/platform/clock";
import { sha256 } from "@/lib/platform/crypto";
import { db } from "@/lib/platform/database";
import { sql } from "@/lib/platform/sql";
import type { Transaction } from "@/lib/platform/transaction";

const WINDOW_MS = 15 * 60 * 1000;
const MAX_GUESSES = { accountFromAddress: 10, address: 50, account: 30 };
const ALL = "";

const COUNT = {
  text: `
    INSERT INTO password_attempts AS a (account, address, count, resets_at) VALUES ($1, $2, 1, $4)
    ON CONFLICT (account, address) DO UPDATE SET
      count = CASE WHEN a.resets_at <= $3 THEN 1 ELSE a.count + 1 END,
      resets_at = CASE WHEN a.resets_at <= $3 THEN $4 ELSE a.resets_at END
    RETURNING count, resets_at AS "resetsAt"`,
};

/** One IPv6 subscriber has a whole /64 to send from. */
function networkOf(address: string): string {
  if (!ipaddr.IPv6.isValid(address)) return address || "unknown";
  return ipaddr.IPv6.parse(address).toNormalizedString().split(":").slice(0, 4).join(":");
}

async function countGuess(account: string, address: string, max: number): Promise<void> {
  const at = now();
  const values = [account, address, at, new Date(at.getTime() + WINDOW_MS)];
  const [window] = await sql<{ count: number; resetsAt: Date }>(COUNT, values);
  if (!window || window.count <= max) return;

  const retryAfterSeconds = Math.ceil((window.resetsAt.getTime() - at.getTime()) / 1000);
  const minutes = Math.ceil(retryAfterSeconds / 60);
  const message = `Too many wrong passwords. Try again in ${minutes} ${minutes === 1 ? "minute" : "minutes"}.`;
  throw new OutlayError("rate_limited", message, { retryAfterSeconds });
}

/**
 * Runs `isRight` unless there have been too many guesses. A guess is counted before it is checked, so guesses
 * sent together cannot slip through, and taken back if it was right.
 */
export async function throttleGuess(email: string, from: string, isRight: () => Promise<boolean>) {
  const [account, address] = [sha256(email), networkOf(from)];
  // The account's own count comes last, so that one address alone cannot lock its owner out.
  await countGuess(account, address, MAX_GUESSES.accountFromAddress);
  await countGuess(ALL, address, MAX_GUESSES.address);
  await countGuess(account, ALL, MAX_GUESSES.account);
  if (!(await isRight())) return false;

  await db().passwordAttempts.deleteMany({ where: { account, address } });
  for (const counted of [
    { account: ALL, address },
    { account, address: ALL },
  ]) {
    await db().passwordAttempts.updateMany({
      where: { ...counted, count: { gt: 0 } },
      data: { count: { decrement: 1 } },
    });
  }
  return true;
}

export async function forgiveGuesses(tx: Transaction, email: string): Promise<void> {
  await tx.db.passwordAttempts.deleteMany({ where: { account: sha256(email) } });
}
