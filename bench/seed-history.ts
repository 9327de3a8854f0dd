// Fills the database at DATABASE_URL with 30 days of decisions, through the real decision path.
import { SYSTEM } from "@/lib/domain/actor";
import { DAY_MS } from "@/lib/domain/durations";
import { requireLine } from "@/lib/features/agents/find-agent";
import { decidePayment, paymentNeeds } from "@/lib/features/payments/decide-payment";
import { replaceClock } from "@/lib/platform/clock";
import { closeDatabase } from "@/lib/platform/database";
import { commitChange } from "@/lib/records/books/commit-change";
import { attemptOf } from "@/lib/records/idempotency";
import { handleOf, HISTORY_AGENTS } from "./workload";

const STEP = 1000;
const VENDORS = ["openai", "anthropic", "aws", "stripe", "serpapi", "twilio", "browserbase"];

const total = Number(process.argv[2]);
const endMs = Date.now();
const todayMs = endMs - (endMs % DAY_MS);
let clockMs = 0;
replaceClock(() => clockMs);

async function decide(index: number, handle: string): Promise<void> {
  const payment = {
    // One in fifty is over the per-call limit, and is rejected.
    amount: index % 50 === 7 ? 500_000_000_000n : BigInt(1 + (index % 97)) * 1_000_000n,
    to: VENDORS[index % VENDORS.length] ?? "",
    purpose: `Look up record ${index} for the weekly report`,
    runId: index % 3 === 0 ? `run-${Math.floor(index / 2000)}` : null,
  };
  const attempt = attemptOf({ ...SYSTEM, kind: "agent", name: handle }, crypto.randomUUID(), payment);
  await commitChange({
    caller: handle,
    needs: { ...paymentNeeds(await requireLine(handle), payment), attempt },
    apply: (books) => books.remember(attempt, decidePayment(books, handle, payment).id),
  });
}

// The last tenth is all the busy agent's, and all in its current day.
for (let done = 0; done < total; done += STEP) {
  const share = done / total;
  const isToday = share >= 0.9;
  clockMs = Math.floor(
    isToday ? todayMs + (endMs - todayMs) * (share - 0.9) * 10 : todayMs - 29 * DAY_MS * (1 - share / 0.9),
  );
  await Promise.all(
    Array.from({ length: STEP }, (_, offset) =>
      decide(done + offset, handleOf(isToday ? 0 : offset % HISTORY_AGENTS)),
    ),
  );
}
await closeDatabase();
