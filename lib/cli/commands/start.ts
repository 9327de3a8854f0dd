import { Command } from "commander";
import { serve } from "../serve";

export const startCommand = new Command("start")
  .description("run the API, the control room and the background jobs")
  .option("--port <number>", "listen on this port instead of PORT")
  .option("--dev", "compile on demand with hot reload (needs a clone of the repository)")
  .action(async ({ port, dev = false }: { port?: string; dev?: boolean }) => {
    if (port !== undefined) process.env.PORT = port;
    await serve({ dev });
  });
