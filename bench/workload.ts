export const CONNECTIONS = 64;
export const MANY_AGENTS = 1000;
export const HISTORY_AGENTS = 50;

export const handleOf = (index: number) => `agent-${index}`;

/** Several limits and a balance, all wide enough that every payment is approved. Alerts are on by default. */
export const AGENT = {
  balance: 1_000_000,
  mandate: {
    perCallLimit: 100,
    hourlyLimit: 100_000,
    dailyLimit: 200_000,
    monthlyLimit: 500_000,
    requireApprovalAbove: 50,
    allowedCounterparties: ["openai", "anthropic", "aws", "stripe", "serpapi", "twilio", "browserbase"],
  },
};

export const PAYMENT = JSON.stringify({
  amount: "0.01",
  to: "openai",
  purpose: "Summarise one support ticket",
});
