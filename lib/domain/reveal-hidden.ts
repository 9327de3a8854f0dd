// Controls other than tab and line breaks, direction overrides, zero-width spaces and tag characters.
// Joiners and variation selectors stay: emoji and several scripts need them.
const HIDDEN =
  /(?![\t\n\r])[\p{Cc}\u061C\u200B\u200E\u200F\u2028-\u202E\u2060-\u2069\uFEFF\uFFF9-\uFFFB\u{E0000}-\u{E007F}]/gu;

/** Spells out characters that would hide or reorder text, so a reviewer reads what was really sent. */
export function revealHidden(text: string): string {
  return text.replace(HIDDEN, (character) => {
    const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
    return `[U+${code}]`;
  });
}
