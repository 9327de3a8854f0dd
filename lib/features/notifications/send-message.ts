import { destinationSchema } from "@/lib/contracts/notifications";
import type { Actor } from "@/lib/domain/actor";
import { now } from "@/lib/platform/clock";
import { decryptSecret } from "@/lib/platform/crypto";
import { db } from "@/lib/platform/database";
import { settings } from "@/lib/platform/settings";
import { transaction } from "@/lib/platform/transaction";
import { auditChannel } from "./change-channels";
import { composeTest, type Message } from "./compose-message";
import type { Outcome } from "./outcome";
import { type ChannelRow, requireChannel, SECRET_PURPOSE } from "./read-channels";
import { sendEmail } from "./send-email";
import { sendSlack } from "./send-slack";

const MAX_ERROR_LENGTH = 500;

/** An error can quote another server, so it is made short, storable and free of the secret. */
function fitToShow(error: string, secret: string | undefined): string {
  const hidden = secret ? error.replaceAll(secret, "[secret]") : error;
  return hidden
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim()
    .slice(0, MAX_ERROR_LENGTH)
    .toWellFormed();
}

/** Makes one attempt. Whatever goes wrong is part of the outcome. */
export async function sendMessage(
  channel: ChannelRow,
  message: Message,
  signal: AbortSignal,
): Promise<Outcome> {
  let secret: string | undefined;
  let outcome: Outcome;
  try {
    secret = channel.secret ? decryptSecret(channel.secret, SECRET_PURPOSE) : undefined;
    const destination = destinationSchema.parse(channel.destination);
    outcome = await (destination.type === "slack"
      ? sendSlack(secret ?? "", message, signal)
      : sendEmail(destination, secret, message, signal));
  } catch (error) {
    outcome = { sent: false, error: error instanceof Error ? error.message : String(error) };
  }
  return { ...outcome, error: outcome.error && fitToShow(outcome.error, secret) };
}

/** The columns that tell an admin how the latest attempt went. */
export function reportOf({ sent, error }: Outcome) {
  return { ...(sent && { lastSentAt: now() }), lastError: error, lastErrorAt: error ? now() : null };
}

export async function sendTest(id: string, by: Actor, signal: AbortSignal) {
  const channel = await requireChannel(db(), id);
  const outcome = await sendMessage(channel, composeTest(settings().url), signal);
  const { sent, error } = outcome;
  await transaction(async (tx) => {
    // A test that gets through also ends the wait after a failure.
    const recovered = sent && channel.failures > 0 && { failures: 0, restsUntil: null };
    await tx.db.notificationChannel.updateMany({
      where: { id },
      data: { ...reportOf(outcome), ...recovered },
    });
    await auditChannel(tx.sql, "tested", by, channel, { sent });
  });
  return { sent, error };
}
