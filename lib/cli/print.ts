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

export function printTable<Row>(rows: Row[], columns: Record<string, (row: Row) => string | null>): void {
  const padded = Object.entries(columns).map(([heading, cellOf]) => {
    const cells = [heading.toUpperCase(), ...rows.map((row) => cellOf(row) ?? "-")];
    const width = cells.reduce((widest, cell) => Math.max(widest, cell.length), 0);
    return cells.map((cell) => cell.padEnd(width));
  });
  for (let line = 0; line <= rows.length; line++)
    printLine(
      padded
        .map((cells) => cells[line])
        .join("  ")
        .trimEnd(),
    );
}
