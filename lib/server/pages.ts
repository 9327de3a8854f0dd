import { existsSync } from "node:fs";
import type { IncomingMessage, ServerResponse } from "node:http";
import { join } from "node:path";
import { finished } from "node:stream";
import { log } from "@/lib/platform/log";
import { packageRoot } from "@/lib/platform/package-root";
import { settings } from "@/lib/platform/settings";
import { restAsyncContexts } from "./rest-async-contexts";

export type Pages = {
  handle(request: IncomingMessage, response: ServerResponse): Promise<void>;
  close(): Promise<void>;
};

/** Next is loaded by the first request for a page, so a process that serves only agents never pays for it. */
export function createPages({ dev }: { dev: boolean }): Pages {
  let prepared: ReturnType<typeof prepareNext> | undefined;
  // In development Next also works between requests.
  const rendering = dev ? (work: () => Promise<void>) => work() : restAsyncContexts();
  return {
    async handle(request, response) {
      if (!dev && !prepared && !existsSync(join(packageRoot(), ".next", "BUILD_ID"))) {
        return answerPlainly(response, 503, 'The control room is not built. Run "npm run build:web".');
      }
      try {
        await rendering(async () => {
          const ended = new Promise((resolve) => finished(response, resolve));
          const app = await (prepared ??= prepareNext(dev));
          await app.getRequestHandler()(request, response);
          await ended;
        });
      } catch (err) {
        log.error({ err }, "A page could not be served");
        answerPlainly(response, 500, "This page could not be served. The server's log has the cause.");
      }
    },
    async close() {
      await prepared?.then((app) => app.close()).catch(() => undefined);
    },
  };
}

async function prepareNext(dev: boolean) {
  const { default: next } = await import("next");
  const app = next({ dev, dir: packageRoot(), hostname: settings().host, port: settings().port });
  await app.prepare();
  return app;
}

function answerPlainly(response: ServerResponse, status: number, text: string): void {
  if (response.headersSent) response.destroy();
  else response.writeHead(status, { "content-type": "text/plain; charset=utf-8" }).end(`${text}\n`);
}
