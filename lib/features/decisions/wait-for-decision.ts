import type { Actor } from "@/lib/domain/actor";
import type { Decision } from "@/lib/domain/decision";
import { shutdownSignal } from "@/lib/platform/shutdown";
import { onSignal } from "@/lib/platform/signals";
import { getDecision } from "./read-decisions";

/** A signal can be lost, so a waiter also looks for itself this often. */
const RECHECK_MS = 3000;

/** Gives the decision once it is resolved, or as it stands when the time is up or the wait is abandoned. */
export async function waitForDecision(by: Actor, id: string, seconds: number, abandoned?: AbortSignal) {
  if (seconds === 0) return getDecision(by, id);

  const giveUpAtMs = performance.now() + seconds * 1000;
  const endings = abandoned ? [shutdownSignal(), abandoned] : [shutdownSignal()];
  let wake = () => {};
  const wakeNow = () => wake();
  const stopListening = onSignal((signal) => {
    if (signal.topic === "decision" && (signal.id ?? id) === id) wake();
  });
  for (const ending of endings) ending.addEventListener("abort", wakeNow);

  let timer: NodeJS.Timeout | undefined;
  try {
    for (;;) {
      // Set before reading, so that a verdict between the read and the wait is not missed.
      const woken = new Promise<void>((resolve) => (wake = resolve));
      const decision: Decision = await getDecision(by, id);
      const leftMs = giveUpAtMs - performance.now();
      if (decision.status !== "queued" || leftMs <= 0 || endings.some(({ aborted }) => aborted))
        return decision;
      timer = setTimeout(wakeNow, Math.min(leftMs, RECHECK_MS));
      await woken;
      clearTimeout(timer);
    }
  } finally {
    clearTimeout(timer);
    stopListening();
    for (const ending of endings) ending.removeEventListener("abort", wakeNow);
  }
}
