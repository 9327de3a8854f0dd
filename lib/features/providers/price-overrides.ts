import { z } from "zod";
import { OutlayError } from "@/lib/contracts/errors";
import type { BodyOf } from "@/lib/contracts/operation";
import { parseInput } from "@/lib/contracts/parse-input";
import {
  modelIn,
  type ModelPriceView,
  type ProviderName,
  type setModelPrice,
} from "@/lib/contracts/providers";
import type { Actor } from "@/lib/domain/actor";
import { formatAmount, formatOptionalAmount } from "@/lib/domain/money";
import { now } from "@/lib/platform/clock";
import { db } from "@/lib/platform/database";
import type { ModelPrice } from "@/lib/platform/generated/client";
import type { Sql } from "@/lib/platform/sql";
import { transaction } from "@/lib/platform/transaction";
import { recordAudit } from "@/lib/records/audit-log";

/** The list is answered in one piece. */
const MAX_OVERRIDES = 1000;

const modelParam = z.object({ model: modelIn });

export async function findPriceOverrides(provider: ProviderName): Promise<ModelPriceView[]> {
  const rows = await db().modelPrice.findMany({ where: { provider }, orderBy: { model: "asc" } });
  return rows.map((row) => toPriceView(provider, row));
}

/** In dollars for a million tokens, as the price library takes them. */
export interface OverrideRates {
  input: number;
  output: number;
  cachedInput: number | null;
  cacheWrite: number | null;
  cacheWriteOneHour: number | null;
  contextWindow: number | null;
}

const FIND_FIRST = {
  name: "find-price-override",
  text: `
    SELECT input / 1e9::float8 AS input, output / 1e9::float8 AS output,
      cached_input / 1e9::float8 AS "cachedInput", cache_write / 1e9::float8 AS "cacheWrite",
      cache_write_one_hour / 1e9::float8 AS "cacheWriteOneHour", context_window AS "contextWindow"
    FROM model_prices WHERE provider = $1 AND model = ANY($2::text[])
    ORDER BY array_position($2::text[], model) LIMIT 1`,
};

/** The override for the first of these names that has one. */
export async function findOverrideRates(sql: Sql, provider: ProviderName, models: string[]) {
  return (await sql<OverrideRates>(FIND_FIRST, [provider, models]))[0];
}

export function savePriceOverride(
  provider: ProviderName,
  name: string,
  input: BodyOf<typeof setModelPrice>,
  by: Actor,
): Promise<ModelPriceView> {
  const { model } = parseInput(modelParam, { model: name });
  const { cachedInput = null, cacheWrite = null, cacheWriteOneHour = null, contextWindow = null } = input;
  const data = { ...input, cachedInput, cacheWrite, cacheWriteOneHour, contextWindow, updatedAt: now() };
  return transaction(async (tx) => {
    if ((await tx.db.modelPrice.count({ where: { provider, model: { not: model } } })) >= MAX_OVERRIDES) {
      throw new OutlayError("conflict", `${provider} has ${MAX_OVERRIDES} prices already. Delete one first.`);
    }
    const where = { provider_model: { provider, model } };
    const row = await tx.db.modelPrice.upsert({ where, create: { provider, model, ...data }, update: data });
    const view = toPriceView(provider, row);
    const { provider: _provider, updatedAt: _updatedAt, ...detail } = view;
    await recordAudit(tx.sql, { action: "provider.price_set", by, target: `provider:${provider}`, detail });
    return view;
  });
}

export function deletePriceOverride(provider: ProviderName, name: string, by: Actor) {
  const { model } = parseInput(modelParam, { model: name });
  return transaction(async (tx) => {
    const { count } = await tx.db.modelPrice.deleteMany({ where: { provider, model } });
    if (count === 0) throw new OutlayError("not_found", `${provider} has no price override for "${model}".`);
    const target = `provider:${provider}`;
    await recordAudit(tx.sql, { action: "provider.price_deleted", by, target, detail: { model } });
    return { model, deleted: true as const };
  });
}

function toPriceView(provider: ProviderName, row: ModelPrice): ModelPriceView {
  return {
    provider,
    model: row.model,
    input: formatAmount(row.input),
    output: formatAmount(row.output),
    cachedInput: formatOptionalAmount(row.cachedInput),
    cacheWrite: formatOptionalAmount(row.cacheWrite),
    cacheWriteOneHour: formatOptionalAmount(row.cacheWriteOneHour),
    contextWindow: row.contextWindow,
    updatedAt: row.updatedAt.toISOString(),
  };
}
