import { z } from "zod";
import { parseInput } from "@/lib/contracts/parse-input";
import { modelIn, type ProviderName } from "@/lib/contracts/providers";
import type { AgentActor } from "@/lib/domain/actor";
import { now } from "@/lib/platform/clock";
import { type OutboundAnswer, OutboundError } from "@/lib/platform/outbound-http";
import { inOneRoundTrip } from "@/lib/platform/round-trip";
import { sql } from "@/lib/platform/sql";
import { findOverrideRates } from "../providers/price-overrides";
import { type Connection, connectTo } from "../providers/provider-keys";
import { admitCall, findReviews, hashRequest } from "./admit-call";
import { CallHold } from "./call-hold";
import {
  callVendor,
  isSuccess,
  relayError,
  returnedHeaders,
  type VendorCall,
  vendorUnreachable,
} from "./call-vendor";
import { type Endpoint, type Fields, parseFields } from "./endpoints/endpoint";
import { estimateCall } from "./estimate-call";
import { findBundledPrice, toPriceList } from "./price-list";
import { relayStream } from "./relay-stream";
import { findStoredTokens } from "./stored-contexts";

const modelField = z.object({ model: modelIn.transform((name) => name.toWellFormed()) });

export interface MeteredCall extends Omit<VendorCall, "body"> {
  agent: AgentActor;
  request: Fields;
  runId: string | null;
  purpose: string | undefined;
  waitSeconds: number;
  /** Aborts when the agent hangs up. */
  signal: AbortSignal;
}

/** Holds the most that a call can cost, forwards it, and settles what it did cost. */
export async function forwardMeteredCall(endpoint: Endpoint, call: MeteredCall): Promise<Response> {
  const { agent, request, runId } = call;
  const { provider } = endpoint;
  const { model } = parseInput(modelField, request);
  const requestHash = hashRequest([call.path, runId, request]);

  const at = now();
  const bundled = findBundledPrice(provider, model, at);
  const [connection, override, reviews] = await inOneRoundTrip((read) =>
    Promise.all([
      connectTo(read, provider),
      // An override for a model also covers its dated snapshots.
      findOverrideRates(read, provider, [model, bundled?.model.id ?? model]),
      findReviews(read, agent.name, requestHash),
    ]),
  );
  const prices = toPriceList({ provider, model, at }, bundled, override);
  const bound = endpoint.bound(request, connection);
  const referencedIds = bound.input.references.map(({ id }) => id);
  const { amount, ...tokens } = estimateCall(
    bound,
    prices,
    await findStoredTokens(agent.name, referencedIds),
  );
  // What is sent is the parsed request written out again, so the vendor cannot read it differently.
  const body = JSON.stringify({ ...request, ...bound.added });

  const payment = {
    amount,
    to: provider,
    purpose: call.purpose ?? `${endpoint.label} with ${model}`,
    runId,
    hold: true,
    origin: "gateway" as const,
    context: { model, ...tokens, requestHash },
  };
  const hold = new CallHold(await admitCall({ ...call, payment, reviews }), endpoint, prices);
  const answer = await send(connection, { ...call, body }, hold);
  return relayAnswer(endpoint, call, { connection, answer, hold });
}

/** Model lists and token counts cost nothing, so they leave no decision. */
export async function forwardFreeCall(provider: ProviderName, call: VendorCall, signal: AbortSignal) {
  const connection = await connectTo(sql, provider);
  const fail = (error: unknown) => Promise.reject(vendorUnreachable(connection, error));
  const answer = await callVendor(connection, call, signal).catch(fail);
  if (!isSuccess(answer)) return relayError(connection, answer);
  return new Response(await answer.body.text().catch(fail), { headers: returnedHeaders(answer) });
}

/** It goes on if the agent hangs up meanwhile: the vendor would bill anyway, and this way the cost is known. */
async function send(
  connection: Connection,
  call: MeteredCall & VendorCall,
  hold: CallHold,
): Promise<OutboundAnswer> {
  if (call.signal.aborted) {
    await hold.release("The agent hung up before the call was sent.");
    throw vendorUnreachable(connection, call.signal.reason, hold.decisionId);
  }
  try {
    return await callVendor(connection, call);
  } catch (error) {
    const failure = vendorUnreachable(connection, error, hold.decisionId);
    const wasNeverSent = error instanceof OutboundError && !error.maybeSent;
    await (wasNeverSent ? hold.release(failure.message) : hold.keepEstimate(failure.message));
    throw failure;
  }
}

async function relayAnswer(
  endpoint: Endpoint,
  { request, signal }: MeteredCall,
  { connection, answer, hold }: { connection: Connection; answer: OutboundAnswer; hold: CallHold },
): Promise<Response> {
  if (!isSuccess(answer)) {
    await hold.release(`The vendor answered ${answer.statusCode}.`);
    return relayError(connection, answer, hold.decisionId);
  }

  const headers = returnedHeaders(answer, hold.decisionId);
  if (headers["content-type"]?.includes("text/event-stream")) {
    const stream = relayStream({ endpoint, request, hold, source: answer.body, signal });
    // This header stops nginx from holding events back.
    return new Response(stream, { headers: { ...headers, "x-accel-buffering": "no" } });
  }

  let text: string;
  try {
    text = await answer.body.text();
  } catch (error) {
    await hold.keepEstimate("The vendor's answer was cut short.");
    throw vendorUnreachable(connection, error, hold.decisionId);
  }
  await hold.settle(endpoint.report(parseFields(text) ?? {}, request));
  return new Response(text, { headers });
}
