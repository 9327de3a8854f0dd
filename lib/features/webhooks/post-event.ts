import { now } from "@/lib/platform/clock";
import type { Webhook } from "@/lib/platform/generated/client";
import { outboundFetch } from "@/lib/platform/outbound-http";
import { signatureHeaders } from "./secrets";

export const ATTEMPT_TIMEOUT_MS = 15_000;
const EXCERPT_BYTES = 1024;

export interface Outcome {
  startedAt: Date;
  durationMs: number;
  responseStatus: number | null;
  responseBody: string | null;
  error: string | null;
  retryAfter: string | null;
}

/** Makes one signed request. Whatever goes wrong is part of the outcome, for the delivery log. */
export async function postEvent(
  webhook: Webhook,
  event: { id: string; body: string },
  signal?: AbortSignal,
): Promise<Outcome> {
  const startedAt = now();
  const began = performance.now();
  const timing = () => ({ startedAt, durationMs: Math.round(performance.now() - began) });
  try {
    const response = await outboundFetch(webhook.url, {
      method: "POST",
      headers: {
        "content-type": "application/json",
        "user-agent": "Outlay-Webhooks",
        ...signatureHeaders(webhook, event, startedAt),
      },
      body: event.body,
      timeoutMs: ATTEMPT_TIMEOUT_MS,
      signal,
    });
    const responseBody = await readExcerpt(response);
    const retryAfter = response.headers.get("retry-after");
    return { ...timing(), responseStatus: response.status, responseBody, error: null, retryAfter };
  } catch (cause) {
    const error = withoutNul(cause instanceof Error ? cause.message : String(cause));
    return { ...timing(), responseStatus: null, responseBody: null, error, retryAfter: null };
  }
}

/** The status has already decided the attempt, so a body that breaks off or never ends changes nothing. */
async function readExcerpt({ body }: Response): Promise<string> {
  if (!body) return "";
  const reader = body.getReader();
  let excerpt = Buffer.alloc(0);
  while (excerpt.length < EXCERPT_BYTES) {
    const chunk = await reader.read().catch(() => undefined);
    if (!chunk?.value) break;
    excerpt = Buffer.concat([excerpt, chunk.value]);
  }
  await reader.cancel().catch(() => undefined);
  return withoutNul(excerpt.toString("utf8", 0, EXCERPT_BYTES));
}

function withoutNul(text: string): string {
  return text.replaceAll("\0", "\uFFFD");
}
