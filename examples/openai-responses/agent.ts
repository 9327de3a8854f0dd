// A Responses API loop whose queued calls wait for a reviewer.
import { Outlay } from "@outlay/sdk";
import { governTools } from "@outlay/sdk/openai";
import { task } from "../travel-desk";
import { converse } from "./converse";
import { travelTools } from "./tools";

const outlay = new Outlay().withRun();
const tools = governTools(outlay, travelTools, {
  waitSeconds: 300,
  onQueued: (decision) => console.log(`Waiting for review at ${decision.reviewUrl}`),
});

console.log(await converse(outlay, tools, [{ role: "user", content: task }]));
