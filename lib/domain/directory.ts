import type { Decision } from "./decision";
import { merchantAccount } from "./names";

/** The built-in merchant that the directory's fees are paid to. */
export const DIRECTORY_ACCOUNT = merchantAccount("directory");

/** False for a payment that an agent simply addressed to the directory's account. */
export function isDirectoryFee({ origin, counterparty }: Decision): boolean {
  return origin === "merchant" && counterparty === DIRECTORY_ACCOUNT;
}

/** The form in which entries are searched. */
export function foldForSearch(text: string): string {
  return text.normalize("NFKC").toLowerCase();
}
