export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Gives `undefined` for text that is not JSON. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** JSON for the API, with decimal objects written in full and without losing a bad number. */
export function encodeBody(body: unknown): string {
  return JSON.stringify(body, function (this: Record<string, unknown>, key, value: unknown) {
    const original = this[key];
    // JSON would turn NaN into null, which in a mandate means "no limit". As text, the server refuses it.
    if (typeof original === "number") return Number.isFinite(original) ? original : String(original);
    if (typeof original === "bigint") return String(original);
    return isDecimal(original) ? original.toFixed() : value;
  });
}

function isDecimal(value: unknown): value is { toFixed(): string } {
  return isRecord(value) && typeof value.toFixed === "function";
}
