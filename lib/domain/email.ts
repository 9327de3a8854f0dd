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
