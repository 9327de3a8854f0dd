import { z } from "zod";
import { tokenIn } from "./charges";
import { operation } from "./operation";

const MAX_VALUE_LENGTH = 200;

const valueIn = z.string().trim().min(1).max(MAX_VALUE_LENGTH);
const forSites = { method: "POST", tag: "Agent sessions", who: ["merchant"] } as const;

export const createAgentSession = operation({
  ...forSites,
  path: "/api/v1/agent-sessions",
  summary: "Open a browser session on this merchant's site, for a token's agent",
  description: "It lasts up to 30 days, and ends when the agent is revoked or its key is replaced.",
  body: z.strictObject({ token: tokenIn }),
  status: 201,
  response: z.object({
    cookie: z.string().describe("For a browser that can set a cookie itself."),
    link: z.string().describe("For a URL. It can be redeemed once."),
    linkExpiresInSeconds: z.int(),
  }),
});

export const redeemAgentLink = operation({
  ...forSites,
  path: "/api/v1/agent-sessions/redeem",
  summary: "Exchange a sign-in link's value for a cookie",
  body: z.strictObject({ link: valueIn }),
  response: z.object({
    cookie: z.string().nullable().describe("Null if the link was used, has expired or is not known."),
    expiresInSeconds: z.int(),
  }),
});

export const introspectAgentSession = operation({
  ...forSites,
  path: "/api/v1/agent-sessions/introspect",
  summary: "Find the agent behind a cookie",
  body: z.strictObject({ cookie: valueIn }),
  response: z.object({ active: z.boolean(), agent: z.string().nullable() }),
});
