import { z } from "zod";
import { AGENT_COOKIE } from "@/lib/domain/agent-cookie";
import { LIFE_SECONDS, openAgentSession, OWN_SITE } from "@/lib/features/agent-sessions/agent-sessions";
import { settings } from "@/lib/platform/settings";
import { tool } from "./tool";

export const cookieTool = tool({
  name: AGENT_COOKIE,
  title: "Sign a browser in",
  summary: "Sign your browser in to your own budget page and the directory.",
  guidance: "Open the `url` that it returns. Keep the `url` and the `cookie` to yourself.",
  effect: "changes",
  input: z.strictObject({
    path: z.enum(["/agent", "/directory"]).default("/agent").describe("The page to land on."),
  }),
  async run({ path }, { agent }) {
    const { cookie, link } = await openAgentSession(agent, OWN_SITE);
    const { url } = settings();
    return {
      cookie,
      url: `${url}${path}?${AGENT_COOKIE}=${link}`,
      instructions:
        `Open url in your browser. It works once, within ${LIFE_SECONDS.link / 60} minutes, and signs you in. ` +
        `If you can set cookies, set ${AGENT_COOKIE} to the value of cookie for ${url} instead. ` +
        `Then visit ${url}/agent or ${url}/directory.`,
    };
  },
});
