import { setMaxListeners } from "node:events";
import { singleton } from "./singleton";

function controller(): AbortController {
  return singleton("shutdown", () => {
    const created = new AbortController();
    // Every open long poll and stream listens.
    setMaxListeners(0, created.signal);
    return created;
  });
}

/** Aborts when the process begins to stop. Long polls and streams end on it, so that draining is quick. */
export function shutdownSignal(): AbortSignal {
  return controller().signal;
}

export function beginShutdown(): void {
  controller().abort();
}
