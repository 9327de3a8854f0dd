import { OutlayError } from "@/lib/contracts/errors";
import type { Page, PageQuery } from "@/lib/contracts/fields";
import type { MerchantView, PrepaidBalanceView } from "@/lib/contracts/merchants";
import type { Caller } from "@/lib/domain/actor";
import { formatAmount } from "@/lib/domain/money";
import { normalizeMerchantHandle } from "@/lib/domain/names";
import { db } from "@/lib/platform/database";
import type { Merchant } from "@/lib/platform/generated/client";
import { likeLiteral, sql } from "@/lib/platform/sql";
import { storedNanos } from "@/lib/records/decision-rows";
import { pageArguments, toPage } from "@/lib/records/paging";

const READ_FIGURES = {
  text: `
    SELECT m.handle, a.earnings::text,
      (SELECT coalesce(sum(b.balance), 0) FROM prepaid_balances p JOIN accounts b ON b.name = p.account
        WHERE p.merchant = m.handle)::text AS prepaid,
      (SELECT hint FROM api_keys k WHERE k.kind = 'merchant' AND k.owner = m.handle
        ORDER BY k.id DESC LIMIT 1) AS "keyHint"
    FROM merchants m JOIN accounts a ON a.name = m.account WHERE m.handle = ANY($1::text[])`,
};

interface Figures {
  handle: string;
  earnings: string;
  prepaid: string;
  keyHint: string | null;
}

export async function requireMerchant(name: string, field?: string): Promise<Merchant> {
  const handle = normalizeMerchantHandle(name);
  const merchant = await db().merchant.findUnique({ where: { handle } });
  if (!merchant) throw new OutlayError("not_found", `There is no merchant "${handle}".`, { field });
  return merchant;
}

/** Any site can claim to be any merchant, and would then hold a credential that the real one accepts. */
export function requireSellsFrom({ handle, url }: Merchant, site: URL): void {
  if (url === null || url === site.origin) return;
  const message = `${site.origin} claims to be merchant:${handle}, which sells only from ${url}.`;
  throw new OutlayError("forbidden", message, { field: "url" });
}

export async function getMerchant(handle: string): Promise<MerchantView> {
  const merchant = await requireMerchant(handle);
  return (await viewerOf([merchant]))(merchant);
}

export async function listMerchants(query: PageQuery & { search?: string | undefined }) {
  const { search } = query;
  const handle =
    search === undefined ? undefined : { contains: likeLiteral(normalizeMerchantHandle(search)) };
  const rows = await db().merchant.findMany(pageArguments(query, { handle }));
  return toPage(rows, query, await viewerOf(rows));
}

async function viewerOf(merchants: readonly Merchant[]): Promise<(merchant: Merchant) => MerchantView> {
  const rows = await sql<Figures>(READ_FIGURES, [merchants.map(({ handle }) => handle)]);
  const figures = new Map(rows.map((row) => [row.handle, row]));
  return ({ handle, url, builtIn, createdAt }) => {
    const { earnings = "0", prepaid = "0", keyHint = null } = figures.get(handle) ?? {};
    return {
      handle,
      url,
      builtIn,
      earnings: formatAmount(BigInt(earnings)),
      prepaid: formatAmount(BigInt(prepaid)),
      keyHint,
      createdAt: createdAt.toISOString(),
    };
  };
}

export async function listPrepaidBalances(
  by: Caller,
  query: PageQuery & { merchant?: string | undefined; agent?: string | undefined },
): Promise<Page<PrepaidBalanceView>> {
  const own = by.kind === "agent" || by.kind === "merchant" ? { [by.kind]: by.name } : {};
  const wanted = { merchant: query.merchant, agent: query.agent, account: { balance: { gt: 0 } } };
  const rows = await db().prepaidBalance.findMany({
    ...pageArguments(query, { AND: [own, wanted] }),
    include: { account: { select: { balance: true } } },
  });
  return toPage(rows, query, ({ merchant, agent, account }) => ({
    merchant,
    agent,
    balance: formatAmount(storedNanos(account.balance ?? 0n)),
  }));
}
