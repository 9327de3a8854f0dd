import { log } from "@/lib/platform/log";

/** Bounds one step of stopping. Work that is cut off is safe: it either committed or is picked up again. */
export async function waitAtMost(timeoutMs: number, name: string, work: Promise<unknown>): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const timedOut = new Promise<boolean>((resolve) => (timer = setTimeout(resolve, timeoutMs, true)));
  if (await Promise.race([work.then(() => false), timedOut])) log.warn(`${name} did not stop in time`);
  clearTimeout(timer);
}
