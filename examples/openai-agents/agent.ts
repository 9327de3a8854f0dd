// An OpenAI Agents SDK agent that reports a queued call, and finishes once the reviewer has answered.
import { Agent, OpenAIProvider, Runner, setTracingDisabled } from "@openai/agents";
import { Outlay } from "@outlay/sdk";
import { governTools, paymentTool, pricedTool } from "@outlay/sdk/openai-agents";
import OpenAI from "openai";
import { bookArguments, bookFlight, fareOf, searchArguments, searchFlights, task } from "../travel-desk";

// Traces go straight to OpenAI, and this agent has no OpenAI key.
setTracingDisabled(true);

const outlay = new Outlay().withRun();
const queued: string[] = [];

const { tools, resume } = governTools(
  outlay,
  [
    pricedTool({
      name: "search_flights",
      description: "List flights and their fares.",
      parameters: searchArguments,
      price: "0.05",
      to: "flight-search",
      execute: searchFlights,
    }),
    pricedTool({
      name: "book_flight",
      description: "Book one of the listed flights.",
      parameters: bookArguments,
      price: fareOf,
      to: "airline",
      execute: bookFlight,
    }),
    paymentTool(),
  ],
  {
    onQueued(decision) {
      queued.push(decision.id);
      console.log(`Waiting for review at ${decision.reviewUrl}`);
    },
  },
);

const agent = new Agent({ name: "Travel desk", model: "gpt-5-mini", tools });
const runner = new Runner({
  modelProvider: new OpenAIProvider({ openAIClient: new OpenAI(outlay.gateway("openai")) }),
});

let result = await runner.run(agent, task);
console.log(result.finalOutput);

for (const decisionId of queued) {
  const resumed = await resume(decisionId, { waitSeconds: 300 });
  if (!resumed?.followUp.length) continue;
  result = await runner.run(agent, [...result.history, ...resumed.followUp]);
  console.log(result.finalOutput);
}
