import type { ChildProcess } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { DAY_MS } from "../../lib/domain/durations";

/** Longer than a test file takes. */
const MIDNIGHT_MARGIN_MS = 5 * 60_000;

/** Limits reset at midnight UTC, which must not fall inside a test that runs on the real clock. */
export async function waitOutMidnight() {
  const leftMs = DAY_MS - (Date.now() % DAY_MS);
  if (leftMs < MIDNIGHT_MARGIN_MS) await sleep(leftMs + 1000);
}

type State = { offsetMs: number; frozenAtMs?: number };

/** The time that a server and its replicas see. It outlives their restarts. */
export function createClock(startAt?: string, frozenAt?: string) {
  const offsetTo = (time: string) => ({ offsetMs: Date.parse(time) - Date.now() });
  const followers = new Set<ChildProcess>();
  let state: State = startAt ? offsetTo(startAt) : { offsetMs: 0 };
  if (frozenAt) state.frozenAtMs = Date.parse(frozenAt);

  async function change(next: State) {
    state = next;
    const running = [...followers].filter((child) => child.connected);
    await Promise.all(running.map((child) => (child.send(state), once(child, "message"))));
  }

  return {
    nodeOptions: ["--import", new URL("shift-clock.mjs", import.meta.url).href],
    environment: () => ({ OUTLAY_TEST_CLOCK: JSON.stringify(state) }),
    follow: (child: ChildProcess) => followers.add(child),
    controls: {
      /** Jumps to a time and runs on from there. */
      setClock: (time: string) => change(offsetTo(time)),
      /** Jumps to a time and stays there, for tests at the very edge of a window. */
      freezeClock: (time: string) => change({ offsetMs: 0, frozenAtMs: Date.parse(time) }),
      advanceClock: (byMs: number) =>
        change({ offsetMs: state.offsetMs + byMs, frozenAtMs: state.frozenAtMs && state.frozenAtMs + byMs }),
    },
  };
}
