import { Logger } from "graphile-worker";
import { log } from "./log";

/** graphile-worker reports every finished job as "info", which is detail at Outlay's level. */
export const jobLogger = new Logger(() => (level, message) => {
  const name: string = level;
  log[name === "error" ? "error" : name === "warning" ? "warn" : "debug"]({ source: "jobs" }, message);
});
