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
