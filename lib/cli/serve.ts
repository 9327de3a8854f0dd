import { setFlagsFromString } from "node:v8";
import type { Background } from "@/lib/platform/background";
import { log } from "@/lib/platform/log";
import { localUrl, settings } from "@/lib/platform/settings";
import { beginShutdown, shutdownSignal } from "@/lib/platform/shutdown";
import { readSettings } from "./read-settings";

/** Longer than all the steps of a clean stop together, so it ends only one that hangs. */
const STOP_DEADLINE_MS = 90_000;

/** On a machine with memory to spare, V8 would let the heap grow to four times what is in use. */
const HEAP_GROWTH = "--heap-growing-percent=40";

type Options = { dev?: boolean; extra?: Background; onReady?(): void };

/** Runs the server in the foreground until a signal stops it. */
export async function serve({ dev = false, extra, onReady }: Options = {}): Promise<void> {
  const given = readSettings();
  Object.assign(process.env, { NODE_ENV: dev ? "development" : "production", NEXT_TELEMETRY_DISABLED: "1" });

  if (!dev) setFlagsFromString(HEAP_GROWTH);

  // The handlers stay on: under npm one Ctrl-C arrives twice, from the terminal and from npm.
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, beginShutdown);
  shutdownSignal().addEventListener("abort", () =>
    setTimeout(() => process.exit(1), STOP_DEADLINE_MS).unref(),
  );
  process.on("unhandledRejection", (err) => log.error({ err }, "A background promise failed"));
  process.on("uncaughtException", (err) => {
    log.fatal({ err }, "Stopping after an unexpected error");
    process.exitCode = 1;
    beginShutdown();
  });

  const { runServer } = await import("@/lib/server/run-server");
  await runServer(given, {
    dev,
    extra,
    onReady(startupLines) {
      const { url, host, port } = settings();
      const local = localUrl(host, port);
      const address = url === local ? url : `${url} (listening on ${local})`;
      console.log([`Outlay is ready at ${address}`, ...startupLines].join("\n"));
      onReady?.();
    },
  });
  console.log("Outlay has stopped.");
}
