import { revealHidden } from "./reveal-hidden";

// Where the list separator is a semicolon, Excel ignores a comma-separated file's quotes. A new cell
// then starts after every semicolon and line break, so a formula could start there too.
const FORMULA_START = /(^|[;\t\r\n])(?=["\p{Zs}\p{Cf}]*[=+\-@＝＋－＠])/gu;
const DIGITS_THAT_EXCEL_LOSES = /^\s*(0\d+|\d{12,}|\d+e[+-]?\d+)\s*$/i;

/** Text that a spreadsheet will show as text. An apostrophe goes before anything that it would work out. */
export function asSpreadsheetText(text: string): string {
  const inert = revealHidden(text).replace(FORMULA_START, "$1'");
  return /^[\t\r\n]/.test(inert) || DIGITS_THAT_EXCEL_LOSES.test(inert) ? `'${inert}` : inert;
}
