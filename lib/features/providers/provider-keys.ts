import { invalidField, OutlayError } from "@/lib/contracts/errors";
import { GATEWAY_PATHS } from "@/lib/contracts/gateway";
import type { BodyOf } from "@/lib/contracts/operation";
import {
  DEFAULT_MAX_OUTPUT_TOKENS,
  providerIn,
  type ProviderName,
  PROVIDERS,
  type ProviderView,
  type setProvider,
} from "@/lib/contracts/providers";
import type { Actor } from "@/lib/domain/actor";
import { now } from "@/lib/platform/clock";
import { decryptSecret, encryptSecret } from "@/lib/platform/crypto";
import { db } from "@/lib/platform/database";
import type { Provider } from "@/lib/platform/generated/client";
import { outboundUrlRefusal } from "@/lib/platform/outbound-http";
import { settings } from "@/lib/platform/settings";
import type { Sql } from "@/lib/platform/sql";
import { transaction } from "@/lib/platform/transaction";
import { recordAudit } from "@/lib/records/audit-log";

const KEY_PURPOSE = "provider key";
const HINT_LENGTH = 4;
/** Four characters would give away too much of a shorter key. */
const MIN_HINTED_KEY_LENGTH = 20;

/** A provider with its key in the clear, for one call. */
export interface Connection {
  name: ProviderName;
  apiKey: string;
  /** Null for the vendor's own address. */
  baseUrl: string | null;
  defaultMaxOutputTokens: number;
}

export function requireProviderName(text: string): ProviderName {
  const { data } = providerIn.safeParse(text);
  if (data) return data;
  throw new OutlayError("not_found", `There is no provider "${text}". Use ${PROVIDERS.join(" or ")}.`);
}

export async function findProviders(): Promise<ProviderView[]> {
  const rows = await db().provider.findMany();
  return PROVIDERS.map((name) =>
    toProviderView(
      name,
      rows.find((row) => row.name === name),
    ),
  );
}

const FIND = {
  name: "find-provider",
  text: `
    SELECT api_key AS "apiKey", base_url AS "baseUrl", default_max_output_tokens AS "defaultMaxOutputTokens"
    FROM providers WHERE name = $1`,
};

/** Read for each call, so that a changed or deleted key holds at once on every process. */
export async function connectTo(sql: Sql, name: ProviderName): Promise<Connection> {
  const [row] = await sql<Pick<Provider, "apiKey" | "baseUrl" | "defaultMaxOutputTokens">>(FIND, [name]);
  if (!row) {
    throw new OutlayError(
      "not_found",
      `Outlay has no ${name} key. An admin can add one in Settings, Providers.`,
    );
  }
  return {
    name,
    apiKey: decryptSecret(row.apiKey, KEY_PURPOSE),
    baseUrl: row.baseUrl,
    defaultMaxOutputTokens: row.defaultMaxOutputTokens ?? DEFAULT_MAX_OUTPUT_TOKENS,
  };
}

export function saveProvider(name: ProviderName, input: BodyOf<typeof setProvider>, by: Actor) {
  const { apiKey, defaultMaxOutputTokens = null } = input;
  const shown = {
    keyHint: apiKey.length >= MIN_HINTED_KEY_LENGTH ? apiKey.slice(-HINT_LENGTH) : null,
    baseUrl: input.baseUrl ? checkBaseUrl(input.baseUrl) : null,
    defaultMaxOutputTokens,
  };
  const data = { ...shown, apiKey: encryptSecret(apiKey, KEY_PURPOSE), updatedAt: now() };
  return transaction(async (tx) => {
    const row = await tx.db.provider.upsert({ where: { name }, create: { name, ...data }, update: data });
    await recordAudit(tx.sql, { action: "provider.key_set", by, target: `provider:${name}`, detail: shown });
    return toProviderView(name, row);
  });
}

export function deleteProvider(name: ProviderName, by: Actor): Promise<ProviderView> {
  return transaction(async (tx) => {
    const { count } = await tx.db.provider.deleteMany({ where: { name } });
    if (count > 0)
      await recordAudit(tx.sql, { action: "provider.key_deleted", by, target: `provider:${name}` });
    return toProviderView(name, undefined);
  });
}

function checkBaseUrl(text: string): string {
  const refusal = outboundUrlRefusal(text);
  if (refusal) throw invalidField("baseUrl", `cannot be used. ${refusal}`);
  const { origin, pathname, search, hash } = new URL(text);
  if (search || hash) throw invalidField("baseUrl", "must not have a query or a fragment");
  const baseUrl = origin + pathname.replace(/\/+$/, "");
  if (baseUrl.startsWith(`${settings().url}/gateway/`)) {
    throw invalidField("baseUrl", "is this gateway's own address. Give the vendor's, or leave it out");
  }
  return baseUrl;
}

function toProviderView(name: ProviderName, row: Provider | undefined): ProviderView {
  return {
    name,
    configured: row !== undefined,
    keyHint: row?.keyHint ?? null,
    baseUrl: row?.baseUrl ?? null,
    defaultMaxOutputTokens: row?.defaultMaxOutputTokens ?? DEFAULT_MAX_OUTPUT_TOKENS,
    gatewayUrl: settings().url + GATEWAY_PATHS[name],
    updatedAt: row?.updatedAt.toISOString() ?? null,
  };
}
