import { outboundFetch } from "@/lib/platform/outbound-http";
import type { Message } from "./compose-message";
import type { Outcome } from "./outcome";

const TIMEOUT_MS = 15_000;
/** Slack refuses a whole message for one text over 3,000 characters, and escaping makes text longer. */
const MAX_TEXT_LENGTH = 3000;
const SLACK_ERROR_CODE = /^[a-z_]{1,60}$/;

function escape(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

/** An agent's words go only into plain_text, where Slack reads no formatting or mention. */
function plain(text: string) {
  return { type: "plain_text", text: escape(text).slice(0, MAX_TEXT_LENGTH).toWellFormed(), emoji: false };
}

export function toSlackPayload({ title, entries, link }: Message) {
  return {
    text: `${escape(title)}: ${link.url}`,
    mrkdwn: false,
    unfurl_links: false,
    unfurl_media: false,
    blocks: [
      ...(entries.length > 1 ? [{ type: "header", text: plain(title) }] : []),
      ...entries.flatMap(({ heading, lines, link: { url, label } }) => [
        { type: "section", text: plain([heading, ...lines].join("\n")) },
        { type: "context", elements: [{ type: "mrkdwn", text: `<${url}|${label}>`, verbatim: true }] },
      ]),
    ],
  };
}

/** Slack answers with one short code. Any other body could echo the secret URL, so it is not shown. */
async function readErrorCode({ body }: Response): Promise<string | undefined> {
  const reader = body?.getReader();
  const first = await reader?.read().catch(() => undefined);
  await reader?.cancel().catch(() => undefined);
  return SLACK_ERROR_CODE.exec(
    Buffer.from(first?.value ?? [])
      .toString()
      .trim(),
  )?.[0];
}

export async function sendSlack(url: string, message: Message, signal: AbortSignal): Promise<Outcome> {
  const response = await outboundFetch(url, {
    method: "POST",
    headers: { "content-type": "application/json; charset=utf-8" },
    body: JSON.stringify(toSlackPayload(message)),
    timeoutMs: TIMEOUT_MS,
    signal,
  });
  const code = await readErrorCode(response);
  if (response.ok) return { sent: true, error: null };
  return {
    sent: false,
    error: `Slack answered ${response.status}${code ? ` (${code})` : ""}`,
    retryAfterMs: Number(response.headers.get("retry-after")) * 1000 || 0,
  };
}
