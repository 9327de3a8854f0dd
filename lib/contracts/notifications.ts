import { z } from "zod";
import { splitEmails } from "@/lib/domain/email";
import type { EventType } from "./events";
import { nameIn, pageOf, pageQuery, timeOut } from "./fields";
import { operation } from "./operation";
import { emailIn } from "./sessions";

const tag = "Notifications";

const MAX_RECIPIENTS = 50;
const MAX_SECRET_LENGTH = 2000;
const MAX_PORT = 65_535;
const IMPLICIT_TLS_PORT = 465;
const SUBMISSION_PORT = 587;

export const NOTIFIED_EVENTS = [
  "decision.queued",
  "alert.low_balance",
  "alert.limit_threshold",
  "alert.spend_spike",
] as const satisfies EventType[];
export type NotifiedEvent = (typeof NOTIFIED_EVENTS)[number];

export const SMTP_SECURITIES = ["starttls", "tls", "none"] as const;

const eventsIn = z
  .array(z.enum(NOTIFIED_EVENTS))
  .min(1)
  .transform((events) => NOTIFIED_EVENTS.filter((event) => events.includes(event)));

const slackUrlIn = z
  .string()
  .trim()
  .min(1)
  .max(MAX_SECRET_LENGTH)
  .describe("Slack's incoming webhook URL. It is never shown again.");

const recipientsIn = z
  .union([z.string().transform(splitEmails), z.array(z.string())], {
    error: "must be a list of email addresses",
  })
  .pipe(z.array(emailIn).min(1).max(MAX_RECIPIENTS))
  .transform((addresses) => [...new Set(addresses)])
  .describe("A list, or text with commas or one address on each line.");

const notAPort = `must be a whole number from 1 to ${MAX_PORT}`;

const smtpIn = z
  .strictObject({
    host: z
      .string()
      .trim()
      .toLowerCase()
      .pipe(
        z.union([z.ipv4(), z.ipv6(), z.hostname()], {
          error: "must be a host name with no scheme or port, such as smtp.example.com",
        }),
      ),
    port: z
      .union([z.number(), z.string().transform(Number)], { error: notAPort })
      .refine((port) => Number.isInteger(port) && port >= 1 && port <= MAX_PORT, notAPort)
      .optional()
      .describe("587 by default, or 465 with `tls`."),
    security: z.enum(SMTP_SECURITIES).optional().describe("`starttls` by default, or `tls` on port 465."),
    username: z.string().trim().max(MAX_SECRET_LENGTH).nullish(),
    password: z.string().max(MAX_SECRET_LENGTH).nullish().describe("It is never shown again."),
  })
  .transform(({ host, port, security, username, password }) => ({
    host,
    port: port ?? (security === "tls" ? IMPLICIT_TLS_PORT : SUBMISSION_PORT),
    security: security ?? (port === IMPLICIT_TLS_PORT ? "tls" : "starttls"),
    username: username || null,
    password: password || undefined,
  }));
export type SmtpInput = z.output<typeof smtpIn>;

const slackDestination = z.object({
  type: z.literal("slack"),
  urlHint: z.string().describe("The URL's host and last characters."),
});

const emailDestination = z.object({
  type: z.literal("email"),
  to: z.array(z.string()),
  from: z.string(),
  smtp: z.object({
    host: z.string(),
    port: z.int(),
    security: z.enum(SMTP_SECURITIES),
    username: z.string().nullable(),
  }),
});
export type EmailDestination = z.infer<typeof emailDestination>;

/** Where a channel sends, as the API answers it, which is also how it is stored. */
export const destinationSchema = z.discriminatedUnion("type", [slackDestination, emailDestination]);
export type Destination = z.infer<typeof destinationSchema>;

const anyChannel = z.object({
  id: z.string(),
  name: z.string(),
  events: z.array(z.enum(NOTIFIED_EVENTS)),
  enabled: z.boolean(),
  waiting: z.int().describe("Requests and alerts that it has yet to tell of."),
  lastSentAt: timeOut.nullable(),
  lastError: z
    .object({ message: z.string(), at: timeOut })
    .nullable()
    .describe("Null again once a message reaches everyone."),
  createdAt: timeOut,
});

const channelSchema = z
  .discriminatedUnion("type", [
    anyChannel.extend(slackDestination.shape),
    anyChannel.extend(emailDestination.shape),
  ])
  .meta({ id: "NotificationChannel" });
export type ChannelView = z.infer<typeof channelSchema>;

const commonIn = { name: nameIn.optional(), events: eventsIn.optional(), enabled: z.boolean().optional() };
const slackIn = z.strictObject({ url: slackUrlIn });
const emailChannelIn = z.strictObject({ to: recipientsIn, from: emailIn, smtp: smtpIn });

export const createNotificationChannel = operation({
  method: "POST",
  path: "/api/v1/notification-channels",
  tag,
  summary: "Notify a Slack channel or email addresses",
  description: "Without `events`, it tells of queued requests and every alert.",
  who: ["admin"],
  body: z.discriminatedUnion(
    "type",
    [
      slackIn.extend({ type: z.literal("slack"), ...commonIn }),
      emailChannelIn.extend({ type: z.literal("email"), ...commonIn }),
    ],
    { error: ({ code }) => (code === "invalid_union" ? "must be slack or email" : undefined) },
  ),
  status: 201,
  response: channelSchema,
});

export const listNotificationChannels = operation({
  method: "GET",
  path: "/api/v1/notification-channels",
  tag,
  summary: "List the notification channels",
  who: ["admin"],
  query: pageQuery,
  response: pageOf(channelSchema),
});

export const editNotificationChannel = operation({
  method: "PATCH",
  path: "/api/v1/notification-channels/{id}",
  tag,
  summary: "Change a notification channel",
  description:
    "An omitted field stays. `smtp` is replaced whole, and may leave out the password only while the rest of it is the same.",
  who: ["admin"],
  body: z.strictObject({ ...commonIn, ...slackIn.shape, ...emailChannelIn.shape }).partial(),
  response: channelSchema,
});

export const deleteNotificationChannel = operation({
  method: "DELETE",
  path: "/api/v1/notification-channels/{id}",
  tag,
  summary: "Delete a notification channel",
  who: ["admin"],
  response: z.object({ id: z.string(), deleted: z.literal(true) }),
});

export const testNotificationChannel = operation({
  method: "POST",
  path: "/api/v1/notification-channels/{id}/test",
  tag,
  summary: "Send a test message now",
  who: ["admin"],
  response: z.object({
    sent: z.boolean(),
    error: z.string().nullable().describe("What went wrong, for everyone or for some recipients."),
  }),
});
