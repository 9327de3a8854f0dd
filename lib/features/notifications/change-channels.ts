import { isDeepStrictEqual } from "node:util";
import { invalidField, OutlayError } from "@/lib/contracts/errors";
import {
  type ChannelView,
  type createNotificationChannel,
  type Destination,
  destinationSchema,
  type editNotificationChannel,
  type EmailDestination,
  NOTIFIED_EVENTS,
  type SmtpInput,
} from "@/lib/contracts/notifications";
import type { BodyOf } from "@/lib/contracts/operation";
import type { Actor } from "@/lib/domain/actor";
import type { JsonObject } from "@/lib/domain/decision";
import { now } from "@/lib/platform/clock";
import { encryptSecret } from "@/lib/platform/crypto";
import { newId } from "@/lib/platform/ids";
import { outboundUrlRefusal } from "@/lib/platform/outbound-http";
import { smtpHostRefusal } from "@/lib/platform/outbound-mail";
import type { Sql } from "@/lib/platform/sql";
import { type Transaction, transaction } from "@/lib/platform/transaction";
import { recordAudit } from "@/lib/records/audit-log";
import { type ChannelRow, requireChannel, SECRET_PURPOSE, toChannelView, WITH_COUNT } from "./read-channels";

type Edit = BodyOf<typeof editNotificationChannel>;
type Target = { destination: Destination; secret: string | null };

const DEFAULT_NAMES = { slack: "Slack", email: "Email" };
const FOREIGN_FIELDS = { slack: ["to", "from", "smtp"], email: ["url"] } as const;

function refuseAddress(field: string, refusal: string | undefined): void {
  if (refusal) throw new OutlayError("invalid_request", `${refusal}.`, { field });
}

function slackTarget(url: string): Target {
  refuseAddress("url", outboundUrlRefusal(url));
  const { host, pathname } = new URL(url);
  const urlHint = `${host}/…${pathname.slice(1).slice(-4)}`;
  return { destination: { type: "slack", urlHint }, secret: encryptSecret(url, SECRET_PURPOSE) };
}

type SavedLogin = { smtp: EmailDestination["smtp"]; secret: string | null };

/** A saved password goes only to the server that it was typed for, or an edit could read it back. */
function smtpLogin({ password, ...smtp }: SmtpInput, saved?: SavedLogin): SavedLogin {
  refuseAddress("smtp.host", smtpHostRefusal(smtp.host));
  if (password && !smtp.username) throw invalidField("smtp.username", "is required with a password");
  if (password) return { smtp, secret: encryptSecret(password, SECRET_PURPOSE) };
  if (!smtp.username) return { smtp, secret: null };
  if (saved && isDeepStrictEqual(saved.smtp, smtp)) return saved;
  throw invalidField(
    "smtp.password",
    saved?.secret
      ? "must be entered again when the server or user name changes"
      : "is required with a user name",
  );
}

function emailTarget(to: string[], from: string, { smtp, secret }: SavedLogin): Target {
  return { destination: { type: "email", to, from, smtp }, secret };
}

function editedTarget({ destination: stored, secret }: ChannelRow, edit: Edit): Target {
  const destination = destinationSchema.parse(stored);
  const foreign = FOREIGN_FIELDS[destination.type].find((field) => edit[field] !== undefined);
  if (foreign) throw invalidField(foreign, `does not apply to a channel of type ${destination.type}`);

  if (destination.type === "slack") return edit.url ? slackTarget(edit.url) : { destination, secret };
  const saved = { smtp: destination.smtp, secret };
  return emailTarget(
    edit.to ?? destination.to,
    edit.from ?? destination.from,
    edit.smtp ? smtpLogin(edit.smtp, saved) : saved,
  );
}

export function auditChannel(sql: Sql, verb: string, by: Actor, channel: ChannelRow, more?: JsonObject) {
  const { id: target, name, type } = channel;
  return recordAudit(sql, {
    action: `notification_channel.${verb}`,
    by,
    target,
    detail: { name, type, ...more },
  });
}

function describe({ destination, events, enabled }: ChannelRow): JsonObject {
  const where = destinationSchema.parse(destination);
  return {
    events,
    enabled,
    ...(where.type === "email" && { recipients: where.to, server: where.smtp.host }),
  };
}

async function lockChannel(tx: Transaction, id: string): Promise<ChannelRow> {
  await tx.sql({ text: "SELECT id FROM notification_channels WHERE id = $1 FOR UPDATE" }, [id]);
  return requireChannel(tx.db, id);
}

export function createChannel(
  input: BodyOf<typeof createNotificationChannel>,
  by: Actor,
): Promise<ChannelView> {
  const { type, name = DEFAULT_NAMES[type], events = [...NOTIFIED_EVENTS], enabled = true } = input;
  const target =
    input.type === "slack"
      ? slackTarget(input.url)
      : emailTarget(input.to, input.from, smtpLogin(input.smtp));
  return transaction(async (tx) => {
    const channel = await tx.db.notificationChannel.create({
      data: { id: newId("chn"), type, name, events, enabled, ...target, createdAt: now() },
      include: WITH_COUNT,
    });
    await auditChannel(tx.sql, "created", by, channel, describe(channel));
    return toChannelView(channel);
  });
}

export function editChannel(id: string, edit: Edit, by: Actor): Promise<ChannelView> {
  return transaction(async (tx) => {
    const before = await lockChannel(tx, id);
    const { name, events, enabled } = edit;
    const target = editedTarget(before, edit);
    if (enabled === false) await tx.db.waitingNotification.deleteMany({ where: { channelId: id } });
    const channel = await tx.db.notificationChannel.update({
      where: { id },
      // The edit may have mended what was failing, so whatever is waiting is tried again at once.
      data: { name, events, enabled, ...target, failures: 0, restsUntil: null },
      include: WITH_COUNT,
    });
    await auditChannel(tx.sql, "edited", by, channel, {
      ...describe(channel),
      secretChanged: target.secret !== before.secret,
    });
    return toChannelView(channel);
  });
}

export function deleteChannel(id: string, by: Actor): Promise<{ id: string; deleted: true }> {
  return transaction(async (tx) => {
    await auditChannel(tx.sql, "deleted", by, await lockChannel(tx, id));
    await tx.db.notificationChannel.delete({ where: { id } });
    return { id, deleted: true };
  });
}
