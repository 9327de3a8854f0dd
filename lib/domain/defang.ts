import { revealHidden } from "./reveal-hidden";

const LINK_MAKERS: [RegExp, string][] = [
  [/(?<=\d)\.(?=\d+\.\d)/g, "[.]"],
  [/(?<=[^\s.])\.(?=\p{L})|(?<=[a-z0-9])[。．｡](?=[a-z])|(?<=www)\./giu, "[.]"],
  [/(?<=[a-z])(?<!\bagent|\bmerchant):(?=\S)|:(?=\/)/gi, "[:]"],
  [/@/g, "[at]"],
  [/\\(?=\\)/g, "\\ "],
];

/**
 * An agent's text as one short line that no chat or mail client will turn into a link or a mention. Escaping
 * is not enough, since clients link whatever looks like an address: https://a.example becomes https[:]//a[.]example.
 */
export function defang(text: string, maxLength: number): string {
  const characters = [...revealHidden(text).replace(/\s+/g, " ").trim()];
  const short =
    characters.length > maxLength ? `${characters.slice(0, maxLength - 1).join("")}…` : characters.join("");
  return LINK_MAKERS.reduce((safe, [pattern, replacement]) => safe.replace(pattern, replacement), short);
}
