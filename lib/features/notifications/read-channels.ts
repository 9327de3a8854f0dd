import { OutlayError } from "@/lib/contracts/errors";
import type { Page, PageQuery } from "@/lib/contracts/fields";
import { type ChannelView, destinationSchema, type NotifiedEvent } from "@/lib/contracts/notifications";
import { db, type Prisma } from "@/lib/platform/database";
import { pageArguments, toPage } from "@/lib/records/paging";

export type ChannelRow = Prisma.NotificationChannelModel;

export const SECRET_PURPOSE = "notification secret";
export const WITH_COUNT = { _count: { select: { waiting: true } } };

export function toChannelView(channel: ChannelRow & { _count: { waiting: number } }): ChannelView {
  const { id, name, events, enabled, lastError, lastErrorAt } = channel;
  return {
    id,
    name,
    ...destinationSchema.parse(channel.destination),
    events: events as NotifiedEvent[],
    enabled,
    waiting: channel._count.waiting,
    lastSentAt: channel.lastSentAt?.toISOString() ?? null,
    lastError: lastError && lastErrorAt ? { message: lastError, at: lastErrorAt.toISOString() } : null,
    createdAt: channel.createdAt.toISOString(),
  };
}

export async function readChannels(query: PageQuery): Promise<Page<ChannelView>> {
  const channels = await db().notificationChannel.findMany({
    ...pageArguments(query, {}),
    include: WITH_COUNT,
  });
  return toPage(channels, query, toChannelView);
}

export async function requireChannel(client: Prisma.TransactionClient, id: string): Promise<ChannelRow> {
  const channel = await client.notificationChannel.findUnique({ where: { id } });
  if (!channel) throw new OutlayError("not_found", "There is no such notification channel.");
  return channel;
}
