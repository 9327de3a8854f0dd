import { randomUUID } from "node:crypto";
import { now } from "./clock";
import { singleton } from "./singleton";

const latest = singleton("ids", () => ({ ms: -1, time: "", sequence: 0 }));

const hex = (value: number, digits: number) => value.toString(16).padStart(digits, "0");

/** `prefix_` and 32 hex digits: the time, a sequence within that millisecond, and 62 random bits. */
export function newId(prefix: string, at: Date = now()): string {
  const ms = at.getTime();
  if (ms === latest.ms) latest.sequence = (latest.sequence + 1) % 0x10000;
  else Object.assign(latest, { ms, time: hex(ms, 12), sequence: 0 });
  const random = randomUUID();
  return `${prefix}_${latest.time}${hex(latest.sequence, 4)}${random.slice(19, 23)}${random.slice(24)}`;
}

/** Sorts before every id made at that time or later, so that a range of dates is a range of ids. */
export function firstIdAt(prefix: string, at: Date): string {
  return `${prefix}_${hex(Math.max(0, at.getTime()), 12)}`;
}
