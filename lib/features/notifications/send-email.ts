import type { EmailDestination } from "@/lib/contracts/notifications";
import { sendMail } from "@/lib/platform/outbound-mail";
import type { Entry, Message } from "./compose-message";
import type { Outcome } from "./outcome";

const TIMEOUT_MS = 30_000;
const FOOTNOTE = "Opening a link approves nothing. You decide in Outlay, after signing in.";
const MUTED = "color:#5f636e";

function escape(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function entryHtml({ heading, lines, link }: Entry): string {
  return [
    '<div style="border-top:1px solid #e4e4e8;padding:14px 0">',
    `<p style="margin:0;font-weight:600">${escape(heading)}</p>`,
    ...lines.map((line) => `<p style="margin:4px 0 0;${MUTED}">${escape(line)}</p>`),
    `<p style="margin:8px 0 0"><a href="${escape(link.url)}">${escape(link.label)}</a></p>`,
    "</div>",
  ].join("\n");
}

function toEmailContent({ title, entries }: Message) {
  const paragraphs = entries.map(({ heading, lines, link }) =>
    [heading, ...lines, `${link.label}: ${link.url}`].join("\n"),
  );
  return {
    subject: title,
    text: `${[...paragraphs, FOOTNOTE].join("\n\n")}\n`,
    html: [
      '<!doctype html><html lang="en"><meta charset="utf-8"><meta name="format-detection" content="telephone=no">',
      '<body style="background:#fff;color:#18181b;font:14px/1.5 system-ui,sans-serif;max-width:560px;margin:0 auto;padding:16px;overflow-wrap:anywhere">',
      `<h1 style="font-size:18px;margin:0 0 14px">${escape(title)}</h1>`,
      ...entries.map(entryHtml),
      `<p style="border-top:1px solid #e4e4e8;margin:0;padding-top:14px;font-size:12px;${MUTED}">${FOOTNOTE}</p>`,
      "</body></html>",
    ].join("\n"),
  };
}

const CAUSES: Record<string, string> = {
  ECONNREFUSED: "The mail server refused the connection. Check the host and port.",
  ENOTFOUND: "The mail server's name does not resolve.",
};

function explain(error: NodeJS.ErrnoException): string {
  if (error.message.includes("wrong version number"))
    return "The mail server does not speak TLS on this port. Try STARTTLS.";
  return CAUSES[error.code ?? ""] ?? (error.message || `Sending failed (${error.code}).`);
}

export async function sendEmail(
  { to, from, smtp }: EmailDestination,
  password: string | undefined,
  message: Message,
  stopping: AbortSignal,
): Promise<Outcome> {
  const mail = {
    from: { name: "Outlay", address: from },
    to: to.map((address) => ({ name: "", address })),
    // Keeps out-of-office replies from coming back.
    headers: { "Auto-Submitted": "auto-generated" },
    ...toEmailContent(message),
  };
  const timeout = AbortSignal.timeout(TIMEOUT_MS);
  try {
    const refused = await sendMail({ ...smtp, password }, mail, AbortSignal.any([stopping, timeout]));
    return { sent: true, error: refused.length > 0 ? `The mail server refused ${refused.join(", ")}` : null };
  } catch (error) {
    const tooSlow = `The mail server did not answer within ${TIMEOUT_MS / 1000} s. Check the port and security.`;
    return { sent: false, error: timeout.aborted ? tooSlow : explain(error as Error) };
  }
}
