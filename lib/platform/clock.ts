import { singleton } from "./singleton";

const clock = singleton("clock", () => ({ read: () => Date.now() }));

/** All business time comes from here, and none from the database's clock. */
export function now(): Date {
  return new Date(clock.read());
}

/** Lets the demo live through a month of history in seconds. */
export function replaceClock(readEpochMs: () => number): void {
  clock.read = readEpochMs;
}
