import { once } from "node:events";
import { pool } from "../database";

const TIMEOUT_MS = 3000;

let inFlight: Promise<boolean> | undefined;

/** Callers share one query, so a flood of health checks takes a single connection from the pool. */
export function databaseAnswers(): Promise<boolean> {
  return (inFlight ??= ping().finally(() => (inFlight = undefined)));
}

function ping(): Promise<boolean> {
  const answered = pool().query("SELECT 1");
  return Promise.race([
    answered.then(() => true),
    once(AbortSignal.timeout(TIMEOUT_MS), "abort").then(() => false),
  ]).catch(() => false);
}
