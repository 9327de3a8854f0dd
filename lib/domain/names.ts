const ACCOUNT_PREFIX = /^(agent|merchant)\s*:\s*/;

/** Handles and counterparties compare as whole names, in this form. */
export function normalizeName(name: string): string {
  return name.trim().toLowerCase().normalize("NFC").replace(ACCOUNT_PREFIX, "$1:");
}

export function normalizeHandle(handle: string): string {
  return normalizeName(handle).replace(/^agent:/, "");
}

export function agentAccount(handle: string): string {
  return `agent:${handle}`;
}

export function merchantAccount(handle: string): string {
  return `merchant:${handle}`;
}

export function normalizeMerchantHandle(handle: string): string {
  return normalizeName(handle).replace(/^merchant:/, "");
}

/** The merchant that a counterparty names, if it names one. */
export function merchantIn(counterparty: string): string | undefined {
  return counterparty.startsWith("merchant:") ? counterparty.slice("merchant:".length) : undefined;
}

/** What one agent has paid one merchant ahead. Nobody can pay this account by name. */
export function prepaidAccount(merchant: string, agent: string): string {
  return `prepaid:${merchant}:${agent}`;
}

/** True for a counterparty with an account in this ledger, false for an outside vendor. */
export function isAccount(counterparty: string): boolean {
  return ACCOUNT_PREFIX.test(counterparty);
}

/** Reads a list as people type or paste it: commas, semicolons, tabs or one name on each line. */
export function splitNames(text: string): string[] {
  const cells = text.match(/\s*["“][^"”\r\n]*["”]|[^,;\t\r\n]+/g) ?? [];
  const names = cells.map((cell) => normalizeName(cell.trim().replace(/^[-*•]\s+|^["“']|["”']$/g, "")));
  return [...new Set(names.filter((name) => name !== ""))];
}
