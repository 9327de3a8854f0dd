import { invalidField } from "./errors";

const MAX_DEPTH = 32;

/**
 * Makes parsed JSON safe for PostgreSQL, which refuses NUL and lone surrogates. NUL is an error.
 * Half an emoji, as a cut-off purpose often ends in, becomes the replacement character.
 */
export function toStorable(value: unknown, path: readonly string[] = []): unknown {
  if (typeof value === "string") return storableText(value, path);
  if (typeof value !== "object" || value === null) return value;
  if (path.length >= MAX_DEPTH)
    throw invalidField(path[0] ?? "body", `is nested more than ${MAX_DEPTH} levels deep`);

  if (Array.isArray(value)) return value.map((item, index) => toStorable(item, [...path, String(index)]));
  return Object.fromEntries(
    Object.entries(value).map(([name, field]) => [
      storableText(name, path),
      toStorable(field, [...path, name]),
    ]),
  );
}

function storableText(text: string, path: readonly string[]): string {
  if (text.includes("\0")) throw invalidField(path.join(".") || "body", "must not hold a NUL character");
  return text.toWellFormed();
}
