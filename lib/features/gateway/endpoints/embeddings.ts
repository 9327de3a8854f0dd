import type { Endpoint } from "./endpoint";
import { InputTally } from "./input-tally";

export const embeddings: Endpoint = {
  provider: "openai",
  label: "Embeddings",
  usageFlavor: "embeddings",
  // Input given as token numbers is bounded by its size too, since each takes at least one digit.
  bound: (request) => ({ added: {}, input: new InputTally(request), outputTokens: 0, cacheWrites: "none" }),
  report: (answer) => ({ usage: answer.usage }),
};
