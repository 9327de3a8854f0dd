const MAX_EMAIL_LENGTH = 254;
const EMAIL = /^[^\s\p{C}@<>()[\]\\,;:"]+@[\p{L}\p{N}][\p{L}\p{M}\p{N}-]*(?:\.[\p{L}\p{M}\p{N}-]+)*$/u;

/** One spelling for an address however it was typed or pasted: any case, `Name <address>`, `mailto:`. */
export function normalizeEmail(text: string): string {
  const visible = text.replace(/\p{Cf}/gu, "").trim();
  const address = /^[^<>]*<([^<>]*)>$/.exec(visible)?.[1] ?? visible;
  return address
    .trim()
    .replace(/^mailto:/i, "")
    .toLowerCase()
    .normalize("NFC");
}

export function isEmail(address: string): boolean {
  return address.length <= MAX_EMAIL_LENGTH && EMAIL.test(address);
}

/** Reads a list as people type or paste it. A comma inside a quoted name does not end an address. */
export function splitEmails(text: string): string[] {
  const cells = text.match(/(?:"[^"\r\n]*"|[^,;\t\r\n])+/g) ?? [];
  return cells.flatMap((cell) => (cell.includes("<") ? [cell] : cell.split(/\s+/))).filter(Boolean);
}
