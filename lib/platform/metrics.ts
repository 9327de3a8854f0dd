import { Counter, Gauge, Histogram, Registry } from "prom-client";
import { STATUSES } from "@/lib/domain/decision";
import { singleton } from "./singleton";

const SECONDS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10, 60];

/** What this process counts as it works. No label holds a caller's text, so the series stay few. */
export const metrics = singleton("metrics", () => {
  const registry = new Registry();
  const registers = [registry];
  const decisions = new Counter({
    name: "outlay_decisions_total",
    help: "Payments that this process decided, by their first answer.",
    labelNames: ["status"],
    registers,
  });
  for (const status of STATUSES) decisions.inc({ status }, 0);

  return {
    registry,
    decisions,
    batchSize: new Histogram({
      name: "outlay_batch_size",
      help: "Changes that shared one commit.",
      buckets: [1, 2, 5, 10, 25, 50, 100, 250],
      registers,
    }),
    batchSeconds: new Histogram({
      name: "outlay_batch_duration_seconds",
      help: "Time from taking a batch to its commit.",
      buckets: SECONDS,
      registers,
    }),
    pendingChanges: new Gauge({
      name: "outlay_pending_changes",
      help: "Changes that wait for their commit.",
      registers,
    }),
    requestSeconds: new Histogram({
      name: "outlay_http_request_duration_seconds",
      help: "Time from a request's arrival to the end of its answer.",
      labelNames: ["method", "route", "status"],
      buckets: SECONDS,
      registers,
    }),
  };
});
