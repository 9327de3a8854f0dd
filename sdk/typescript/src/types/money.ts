/** US dollars: a number, text such as `"0.004"` or `"$1,250.00"`, or a decimal object such as a BigNumber. */
export type AmountInput = string | number | { toFixed(): string };

/** US dollars as exact decimal text with at least two places, such as `"0.30"`. */
export type Amount = string;
