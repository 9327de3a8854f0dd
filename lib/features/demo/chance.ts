import { randomInt } from "node:crypto";

export type Between = readonly [low: number, high: number];

export const happens = (likelihood: number): boolean => Math.random() < likelihood;

export const wholeBetween = ([low, high]: Between): number => randomInt(low, high + 1);

/** Small values are likelier than large ones, as with real bills. */
export const between = ([low, high]: Between): number => low * (high / low) ** Math.random();

export function oneOf<Item>(items: readonly [Item, ...Item[]]): Item {
  return items[randomInt(items.length)] ?? items[0];
}
