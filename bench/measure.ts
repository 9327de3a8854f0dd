import { randomUUID } from "node:crypto";
import autocannon from "autocannon";
import { request } from "undici";
import { CONNECTIONS, PAYMENT } from "./workload";

export interface Plan {
  rounds: number;
  seconds: number;
  /** How many decisions the larger history has. The smaller has a tenth as many. */
  stored: number;
}

/** One row of the report. */
export interface Finding {
  measure: string;
  result: string;
  against: string;
  ratio?: number;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? NaN) + (sorted[Math.ceil(middle)] ?? NaN)) / 2;
}

/** Runs the contenders in turn, round after round, so that drift in the machine falls on all alike. */
export async function alternate<Name extends string>(
  rounds: number,
  contenders: Record<Name, () => Promise<number>>,
) {
  const runs = Object.entries<() => Promise<number>>(contenders).map(([name, run]) => ({
    name,
    run,
    results: [] as number[],
  }));
  for (let round = 0; round < rounds; round++) {
    for (const { run, results } of runs) results.push(await run());
  }
  return Object.fromEntries(runs.map(({ name, results }) => [name, median(results)])) as Record<Name, number>;
}

function paymentHeaders(key: string | undefined) {
  return {
    authorization: `Bearer ${key}`,
    "content-type": "application/json",
    "idempotency-key": randomUUID(),
  };
}

/** Approved payments a second. Any other answer fails the benchmark. */
export async function throughput(url: string, keys: readonly string[], seconds: number): Promise<number> {
  let sent = 0;
  const result = await autocannon({
    url,
    connections: CONNECTIONS,
    duration: seconds,
    requests: [
      {
        method: "POST",
        body: PAYMENT,
        setupRequest: (built) => ({ ...built, headers: paymentHeaders(keys[sent++ % keys.length]) }),
      },
    ],
  });
  if (result.non2xx + result.errors > 0)
    throw new Error(`${url} gave ${result.non2xx} refusals and ${result.errors} errors.`);
  return result["2xx"] / result.duration;
}

export async function payOnce(url: string, key: string | undefined): Promise<void> {
  const { statusCode, body } = await request(url, {
    method: "POST",
    headers: paymentHeaders(key),
    body: PAYMENT,
  });
  await body.text();
  if (statusCode !== 200) throw new Error(`${url} gave ${statusCode}.`);
}

export async function elapsedMs(run: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await run();
  return performance.now() - start;
}

/** The median time of one call after another. */
export async function latencyMs(calls: number, run: () => Promise<unknown>): Promise<number> {
  const times: number[] = [];
  while (times.length < calls) times.push(await elapsedMs(run));
  return median(times);
}

/** The highest value that `read` gives while `work` goes on. */
export async function peakDuring(read: () => number, work: Promise<unknown>): Promise<number> {
  let peak = read();
  const sampler = setInterval(() => (peak = Math.max(peak, read())), 1000);
  await work.finally(() => clearInterval(sampler));
  return Math.max(peak, read());
}

export const perSecond = (rate: number) => `${Math.round(rate).toLocaleString("en-US")}/s`;
export const ms = (duration: number) => `${duration.toFixed(duration < 10 ? 2 : 0)} ms`;
export const megabytes = (size: number) => `${Math.round(size)} MB`;
