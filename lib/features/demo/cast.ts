// The demo's organisation: its agents, their mandates and the work that they pay for.
import type { z } from "zod";
import type { createAgent } from "@/lib/contracts/agents";
import type { Between } from "./chance";

export const PEOPLE = {
  admin: { email: "admin@example.com", name: "Admin" },
  reviewer: { email: "reviewer@example.com", name: "Reviewer" },
  viewer: { email: "viewer@example.com", name: "Viewer" },
};

/** As the API takes it. An agent with `madeBy` is created by that agent, with its own key. */
type Member = z.input<typeof createAgent.body> & { madeBy?: string };

export const AGENTS: Member[] = [
  { handle: "legacy-scraper", mandate: { perCallLimit: 1, dailyLimit: 15 } },
  { handle: "translator", mandate: { perCallLimit: 1, dailyLimit: 10 } },
  { handle: "research", team: true, balance: 900, mandate: { weeklyLimit: 450, monthlyLimit: 1800 } },
  {
    handle: "research-lead",
    parent: "research",
    mandate: { dailyLimit: 250, requireApprovalAbove: 25, canDelegate: true },
  },
  { handle: "web-crawler", madeBy: "research-lead", mandate: { perCallLimit: 1, dailyLimit: 20 } },
  { handle: "paper-reader", madeBy: "research-lead", mandate: { perCallLimit: 5, dailyLimit: 45 } },
  {
    handle: "growth-ads",
    balance: 500,
    mandate: {
      dailyLimit: 300,
      requireApprovalAbove: 40,
      blockedCounterparties: ["cheap-followers.example"],
    },
  },
  {
    handle: "procurement",
    mandate: {
      perCallLimit: 1000,
      monthlyLimit: 3500,
      requireApprovalAbove: 50,
      requireTwoApprovalsAbove: 250,
      allowedCounterparties: ["aws", "cloudflare", "datadog", "github", "namecheap"],
      reviewUnlistedCounterparties: true,
      timeZone: "America/New_York",
    },
  },
  {
    handle: "code-reviewer",
    mandate: { perCallLimit: 5, perRunLimit: 25, dailyLimit: 80, timeZone: "Europe/Berlin" },
  },
  { handle: "support-bot", balance: 250, mandate: { perCallLimit: 2, perRunLimit: 10, dailyLimit: 25 } },
];

export interface Purchase {
  to: string;
  /** `#` stands for the run's number. */
  purpose: string;
  dollars: Between;
  /** Held at an estimate, and settled at the real cost. */
  hold?: boolean;
}

export interface Routine {
  agent: string;
  /** Names each run, before its number. */
  run?: string;
  runsPerDay: number;
  paymentsPerRun: Between;
  purchases: [Purchase, ...Purchase[]];
}

const buy = (to: string, purpose: string, ...dollars: Between): Purchase => ({ to, purpose, dollars });
const estimate = (...purchase: Parameters<typeof buy>): Purchase => ({ ...buy(...purchase), hold: true });

export const ROUTINES: Routine[] = [
  {
    agent: "support-bot",
    run: "ticket",
    runsPerDay: 11,
    paymentsPerRun: [1, 3],
    purchases: [
      buy("openai", "Draft a reply to ticket #", 0.2, 1.9),
      buy("openai", "Summarise the thread on ticket #", 0.1, 1.2),
      buy("twilio", "Text the customer about ticket #", 0.008, 0.05),
      buy("agent:translator", "Translate ticket # from Français", 0.2, 0.9),
    ],
  },
  {
    agent: "code-reviewer",
    run: "pr",
    runsPerDay: 8,
    paymentsPerRun: [1, 2],
    purchases: [
      estimate("anthropic", "Review the diff of pull request #", 1.5, 5),
      estimate("anthropic", "Suggest tests for pull request #", 0.8, 3),
      buy("e2b", "Run the suite for pull request # in a sandbox", 0.3, 1.4),
    ],
  },
  {
    agent: "research-lead",
    run: "brief",
    runsPerDay: 2,
    paymentsPerRun: [1, 2],
    purchases: [
      estimate("anthropic", "Write the first draft of brief #", 4, 16),
      buy("openai", "Check the figures in brief #", 1, 7),
      buy("market-data.example", "Buy a pricing data set for brief #", 12, 45),
    ],
  },
  {
    agent: "web-crawler",
    run: "crawl",
    runsPerDay: 5,
    paymentsPerRun: [1, 4],
    purchases: [
      buy("firecrawl", "Fetch competitors' pricing pages", 0.1, 0.95),
      buy("exa", "Search for recent product launches", 0.005, 0.09),
    ],
  },
  {
    agent: "paper-reader",
    run: "reading",
    runsPerDay: 4,
    paymentsPerRun: [1, 2],
    purchases: [
      estimate("openai", "Extract the results tables from a paper", 1, 4.5),
      buy("voyage", "Embed the week's abstracts", 0.02, 0.4),
    ],
  },
  {
    agent: "growth-ads",
    run: "campaign",
    runsPerDay: 2.5,
    paymentsPerRun: [1, 1],
    purchases: [
      buy("google-ads", "Raise the budget of search campaign #", 8, 55),
      buy("replicate", "Generate banner variants for campaign #", 1, 6),
    ],
  },
  {
    agent: "procurement",
    runsPerDay: 1.2,
    paymentsPerRun: [1, 1],
    purchases: [
      buy("aws", "Extend the staging cluster for a load test", 25, 110),
      buy("github", "Add seats for new contractors", 21, 84),
      buy("datadog", "Keep logs for 30 more days during an incident review", 20, 90),
      buy("namecheap", "Renew a domain that expires this week", 11, 38),
    ],
  },
  {
    agent: "translator",
    runsPerDay: 3,
    paymentsPerRun: [1, 1],
    purchases: [buy("deepl", "Translate a customer's message", 0.03, 0.4)],
  },
  {
    agent: "legacy-scraper",
    runsPerDay: 3,
    paymentsPerRun: [1, 2],
    purchases: [buy("proxy-pool.example", "Rent proxies for the nightly scrape", 0.3, 1)],
  },
];

/** Fractions of a cent, so that the demo can run for days inside its limits. */
export const LIVE_PURCHASES: [[string, Purchase], ...[string, Purchase][]] = [
  ["web-crawler", buy("exa", "Check a source for changes", 0.001, 0.004)],
  ["paper-reader", buy("voyage", "Embed a new abstract", 0.001, 0.002)],
  ["support-bot", buy("openai", "Classify an incoming message", 0.001, 0.002)],
  ["code-reviewer", estimate("anthropic", "Label a new issue", 0.002, 0.006)],
];

/** Each of these goes to review. */
export const REQUESTS: [string, Purchase][] = [
  ["procurement", buy("aws", "Rent two GPU instances for a weekend of fine-tuning", 260, 260)],
  [
    "research-lead",
    buy("market-data.example", "Buy the annual benchmark report for the board brief", 49, 49),
  ],
  ["procurement", buy("figma", "Add one design seat for the onboarding redesign", 45, 45)],
  [
    "growth-ads",
    buy("google-ads", "Extend the launch campaign, which converts at twice the average", 60, 60),
  ],
  ["procurement", buy("datadog", "Add synthetic checks for the checkout flow", 180, 180)],
];
