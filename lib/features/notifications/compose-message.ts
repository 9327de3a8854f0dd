import { defang } from "@/lib/domain/defang";
import { formatDollars, toNanos } from "@/lib/domain/money";
import type { AlertItem, Item, RequestItem } from "./items";

/** Of each kind. With two blocks for an entry, this stays under Slack's limit of 50. */
const MAX_LISTED = 10;
const MAX_NAME_LENGTH = 80;
const MAX_TEXT_LENGTH = 300;

const ALERT_TITLES: Record<AlertItem["type"], string> = {
  low_balance: "Low balance",
  limit_threshold: "Limit alert",
  spend_spike: "Spend spike",
};

/** Always one of Outlay's own pages, under Outlay's own words. Opening one changes nothing. */
interface Link {
  label: string;
  url: string;
}

export interface Entry {
  heading: string;
  lines: string[];
  link: Link;
}

/** Plain text in which nothing looks like a link. Each format still escapes it. */
export interface Message {
  title: string;
  entries: Entry[];
  /** Where all of it can be seen. */
  link: Link;
}

const name = (text: string) => defang(text, MAX_NAME_LENGTH);
const counted = (count: number, noun: string) =>
  `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;

function requestEntry({ id, agent, amount, to, purpose, why }: RequestItem, origin: string): Entry {
  const quoted = defang(purpose, MAX_TEXT_LENGTH);
  return {
    heading: `${name(agent)} asks to pay ${formatDollars(toNanos(amount))} to ${name(to)}`,
    lines: [defang(why, MAX_TEXT_LENGTH), quoted && `The agent says: “${quoted}”`].filter(Boolean),
    link: { label: "Review this request", url: `${origin}/decisions/${id}` },
  };
}

function alertEntry({ type, agent, message }: AlertItem, origin: string): Entry {
  return {
    heading: `${ALERT_TITLES[type]} for ${name(agent)}`,
    lines: [defang(message, MAX_TEXT_LENGTH)],
    link: { label: "See this agent's alerts", url: `${origin}/alerts?${new URLSearchParams({ agent })}` },
  };
}

function digestTitle(requests: RequestItem[], alerts: AlertItem[]): string {
  const total = formatDollars(requests.reduce((sum, { amount }) => sum + toNanos(amount), 0n));
  const toReview = `${counted(requests.length, "request")} to review (${total})`;
  return [requests.length > 0 && toReview, alerts.length > 0 && counted(alerts.length, "alert")]
    .filter(Boolean)
    .join(" and ");
}

function theRest(items: Item[], noun: string, link: Link): Entry[] {
  const count = items.length - MAX_LISTED;
  return count > 0 ? [{ heading: `And ${counted(count, `more ${noun}`)}`, lines: [], link }] : [];
}

/** One message for all the items. Its title, which becomes a subject line, holds no purpose or counterparty. */
export function composeMessage(items: Item[], origin: string): Message {
  const requests = items.filter((item) => item.kind === "request");
  const alerts = items.filter((item) => item.kind === "alert");
  const queue = { label: "Open the queue", url: `${origin}/queue` };
  const allAlerts = { label: "See all alerts", url: `${origin}/alerts` };
  const entries = [
    ...requests.slice(0, MAX_LISTED).map((request) => requestEntry(request, origin)),
    ...theRest(requests, "request", queue),
    ...alerts.slice(0, MAX_LISTED).map((alert) => alertEntry(alert, origin)),
    ...theRest(alerts, "alert", allAlerts),
  ];

  const [item, entry] = [items[0], entries[0]];
  if (items.length !== 1 || !item || !entry) {
    return { title: digestTitle(requests, alerts), entries, link: requests.length > 0 ? queue : allAlerts };
  }
  const title =
    item.kind === "alert"
      ? entry.heading
      : `Review ${formatDollars(toNanos(item.amount))} for ${name(item.agent)}`;
  return { title, entries, link: entry.link };
}

export function composeTest(origin: string): Message {
  const link = { label: "Open the notification settings", url: `${origin}/settings/notifications` };
  const entry = {
    heading: "This channel works",
    lines: ["An admin sent this test. Nothing is waiting for you."],
    link,
  };
  return { title: "A test from Outlay", entries: [entry], link };
}
