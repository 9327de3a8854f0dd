import { revealHidden } from "@/lib/domain/reveal-hidden";

export function printJson(value: unknown): void {
  console.log(JSON.stringify(value, null, 2));
}

/** For a line with stored text in it, which must not move the cursor or pass for another line. */
export function printLine(text: string): void {
  console.log(revealHidden(text.replace(/[\r\n]/g, " ")));
}

export function countOf(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString("en-US")} ${count === 1 ? one : many}`;
}
