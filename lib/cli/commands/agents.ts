import { Command, Option } from "commander";
import * as api from "@/lib/contracts/agents";
import { MAX_PAGE_SIZE } from "@/lib/contracts/fields";
import { parseInput } from "@/lib/contracts/parse-input";
import { normalizeHandle } from "@/lib/domain/names";
import { AGENT_STATUSES } from "@/lib/domain/standing";
import { COMMAND_LINE } from "../actor";
import { addMandateOptions, readMandateOptions } from "../mandate-options";
import { printJson, printTable } from "../print";
import { withDatabase, withExistingDatabase } from "../with-database";

type Output = { json?: boolean };

export const agentsCommand = new Command("agents")
  .alias("agent")
  .description("list, create and revoke agents");

agentsCommand
  .command("list")
  .description("list the agents, newest first")
  .addOption(new Option("--status <status>", "only those with this status").choices(AGENT_STATUSES))
  .option("--parent <handle>", "only this agent's own sub-agents")
  .option("--search <text>", "only handles that contain this")
  .option("--json", "print the agents as a JSON array")
  .action(async ({ json, ...filter }: Output) => {
    const query = parseInput(api.listAgents.query, { ...filter, limit: MAX_PAGE_SIZE });
    const agents = await withExistingDatabase(async () => {
      const { listAgents } = await import("@/lib/features/agents/read-agents");
      const all: api.AgentView[] = [];
      let cursor: string | undefined;
      do {
        const page = await listAgents({ ...query, cursor });
        all.push(...page.data);
        cursor = page.nextCursor ?? undefined;
      } while (cursor);
      return all;
    });

    if (json) return printJson(agents);
    if (agents.length === 0) return console.log("No agents were found.");
    printTable(agents, {
      Handle: ({ handle }) => handle,
      Status: ({ status }) => status,
      Parent: ({ parent }) => parent,
      Balance: ({ balance }) => balance,
      Today: ({ spent }) => spent.day,
      Remaining: ({ remaining }) => remaining,
      Queued: ({ queuedCount }) => String(queuedCount),
    });
  });

const create = agentsCommand
  .command("create <handle>")
  .description("create an agent and print its key, once")
  .option("--balance <dollars>", "start with this balance; without one it runs on its limits alone")
  .option("--parent <handle>", "put it under this agent or team")
  .option("--team", "make a team, which has no key and only shares its limits");

addMandateOptions(create)
  .option("--json", "print the agent and its key as JSON")
  .addHelpText("after", "\nExample:\n  outlay agents create research --per-call-limit 2 --daily-limit 25")
  .action(async (handle: string, options: Output & Record<string, unknown>) => {
    const { balance, parent, team, json } = options;
    const mandate = await readMandateOptions(options);
    const agent = parseInput(api.createAgent.body, { handle, balance, parent, team, mandate });
    const created = await withDatabase(async () => {
      const { createAgent } = await import("@/lib/features/agents/create-agent");
      return createAgent(COMMAND_LINE, agent);
    });

    if (json) return printJson(created);
    console.log(
      `Created ${created.handle}.${created.key ? ` Its key is shown only now:\n${created.key}` : ""}`,
    );
    if (!created.mandate) console.log("It has no mandate, so it can spend nothing until it is given one.");
  });

agentsCommand
  .command("revoke <handle>")
  .description("revoke an agent and its sub-agents for good: keys stop, and queued payments are rejected")
  .option("--json", "print the agent as JSON")
  .action(async (handle: string, { json }: Output) => {
    const agent = await withExistingDatabase(async () => {
      const { revokeAgent } = await import("@/lib/features/agents/revoke-agent");
      return revokeAgent({ by: COMMAND_LINE, handle: normalizeHandle(handle) });
    });
    if (json) return printJson(agent);
    console.log(`${agent.handle} is revoked, with any sub-agents. Their keys no longer work.`);
  });
