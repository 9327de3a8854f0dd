import { ApiError } from "./call";

export function capitalize(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** "must not be negative" as it reads under a field that has its own label. */
export function asSentence(problem: string): string {
  return capitalize(problem).replace(/(?<!\.)$/, ".");
}

/** The error's words for one field, or undefined if it is about something else. */
export function errorOfField(error: Error | null, field: string): string | undefined {
  if (!(error instanceof ApiError) || !`${error.field}.`.startsWith(`${field}.`)) return undefined;
  const named = `${error.field} `;
  if (!error.message.startsWith(named)) return error.message;

  const problem = error.message.slice(named.length);
  const position = /\.(\d+)$/.exec(error.field ?? "")?.[1];
  return asSentence(position === undefined ? problem : `item ${Number(position) + 1} ${problem}`);
}
