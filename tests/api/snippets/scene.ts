import { expect } from "vitest";
import { type Outlay, temporaryFolder } from "../../support";
import type { Environment } from "../../support/cli";
import { type Language, readSnippets } from "./read-snippets";
import { RUNNERS } from "./run-snippets";

const DEFAULT_ADDRESS = "http://127.0.0.1:3000";
const ADDRESS = /https?:\/\/[^\s"'/]+/g;

interface Surroundings {
  /** Code that declares what the page leaves to its reader. Each line is unindented. */
  before?: string;
  /** Code that uses what the page has declared. */
  after?: string;
  /** The page's example hosts, names and dates, and what stands in for each. */
  standIns?: Record<string, string>;
  env?: Environment;
}

const unindent = (code: string) => code.replace(/^ +/gm, "");

/** What a test has in hand: an installation, the agent whose key the snippets get, and their folder. */
export async function setScene(outlay: Outlay, page: string, language: Language) {
  const agent = await outlay.createAgent({ mandate: { requireApprovalAbove: 10 } });
  // Many pages name an agent "research". Each test has a handle of its own in that place.
  const research = `research-${agent.handle}`;
  const folder = temporaryFolder();

  /** Runs the page's snippets as they are written, and gives what they printed. */
  async function run({ before = "", after = "", standIns, env }: Surroundings = {}) {
    const swaps = { [DEFAULT_ADDRESS]: outlay.url, research, ...standIns };
    const snippets = readSnippets(page)
      .filter((snippet) => snippet.language === language)
      .map(({ code }) => {
        const unknown = code.match(ADDRESS)?.filter((address) => !(address in swaps)) ?? [];
        expect(unknown, "addresses with no stand-in").toEqual([]);
        return Object.entries(swaps).reduce((text, [example, real]) => text.replaceAll(example, real), code);
      });
    const keys = { OUTLAY_ADMIN_KEY: outlay.adminKey, OUTLAY_AGENT_KEY: agent.key };
    const { code, stdout, output } = await RUNNERS[language](
      [unindent(before), ...snippets, unindent(after)],
      {
        cwd: folder,
        env: { ...outlay.env, OUTLAY_URL: outlay.url, ...keys, ...env },
      },
    );
    expect(code, output).toBe(0);
    return stdout;
  }

  /** The agent's settled payments, oldest first, as "0.05 to openai". */
  async function paid(): Promise<string[]> {
    const { data } = (await agent.get("/decisions?state=settled")).body;
    return data.map(({ settledAmount, to }) => `${settledAmount} to ${to}`).reverse();
  }

  const read = async (path: string) => (await outlay.admin.get(path)).body;
  return { outlay, agent, research, folder, run, paid, read };
}

/** A test for each page, by the page's path. */
export type PageTests = Record<string, (scene: Awaited<ReturnType<typeof setScene>>) => Promise<void>>;
