// A Claude tool-use loop whose queued calls wait for a reviewer.
import Anthropic from "@anthropic-ai/sdk";
import { Outlay } from "@outlay/sdk";
import { governTools, paymentTool, pricedTool } from "@outlay/sdk/anthropic";
import { z } from "zod";
import { bookArguments, bookFlight, fareOf, searchArguments, searchFlights, task } from "../travel-desk";

const MAX_TURNS = 10;

const outlay = new Outlay().withRun();
// Through the gateway, the model's own cost counts against the same mandate and run.
const anthropic = new Anthropic(outlay.gateway("anthropic"));

const tools = governTools(
  outlay,
  [
    pricedTool({
      definition: {
        name: "search_flights",
        description: "List flights and their fares.",
        input_schema: { ...z.toJSONSchema(searchArguments), type: "object" },
      },
      parse: (args) => searchArguments.parse(args),
      price: "0.05",
      to: "flight-search",
      run: searchFlights,
    }),
    pricedTool({
      definition: {
        name: "book_flight",
        description: "Book one of the listed flights.",
        input_schema: { ...z.toJSONSchema(bookArguments), type: "object" },
      },
      parse: (args) => bookArguments.parse(args),
      price: fareOf,
      to: "airline",
      run: bookFlight,
    }),
    paymentTool(),
  ],
  { waitSeconds: 300, onQueued: (decision) => console.log(`Waiting for review at ${decision.reviewUrl}`) },
);

const messages: Anthropic.MessageParam[] = [{ role: "user", content: task }];
for (let turn = 0; turn < MAX_TURNS; turn++) {
  const { content } = await anthropic.messages.create({
    model: "claude-haiku-4-5",
    max_tokens: 1024,
    tools: tools.definitions,
    messages,
  });
  for (const block of content) if (block.type === "text") console.log(block.text);

  const results = await tools.run(content);
  if (results.length === 0) break;
  messages.push({ role: "assistant", content }, { role: "user", content: results });
}
