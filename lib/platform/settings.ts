import { readFileSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { resolve } from "node:path";
import { parseEnv } from "node:util";
import { z } from "zod";
import { emailIn, newPasswordIn } from "@/lib/contracts/sessions";
import { ROLES } from "@/lib/domain/actor";
import { SetupError } from "./setup-error";
import {
  countOrFlag,
  emailDomains,
  flag,
  hostName,
  issuerUrl,
  longSecret,
  numberOrOff,
  origin,
  postgresUrl,
  wholeNumber,
} from "./setting-types";

const LOG_LEVELS = ["trace", "debug", "info", "warn", "error", "fatal", "silent"] as const;
const LOGGED_REQUESTS = ["all", "failed", "off"] as const;

const bearerKey = longSecret.regex(/^[!-~]+$/, "must be printable ASCII with no spaces");

const variables = z.object({
  PORT: wholeNumber(0, 65_535).default(3000),
  OUTLAY_HOST: hostName.default("127.0.0.1"),
  OUTLAY_URL: origin.optional(),
  OUTLAY_DATA_DIR: z.string().default(".outlay"),
  DATABASE_URL: postgresUrl.optional(),
  DATABASE_DIRECT_URL: postgresUrl.optional(),
  OUTLAY_SECRET: longSecret.optional(),
  OUTLAY_ADMIN_KEY: bearerKey.optional(),
  OUTLAY_METRICS_KEY: bearerKey.optional(),
  OUTLAY_ADMIN_EMAIL: emailIn.optional(),
  OUTLAY_ADMIN_PASSWORD: newPasswordIn.optional(),
  OUTLAY_OIDC_ISSUER: issuerUrl.optional(),
  OUTLAY_OIDC_CLIENT_ID: z.string().optional(),
  OUTLAY_OIDC_CLIENT_SECRET: z.string().optional(),
  OUTLAY_OIDC_NAME: z.string().default("single sign-on"),
  OUTLAY_OIDC_DOMAINS: emailDomains.default([]),
  OUTLAY_OIDC_ROLE: z
    .string()
    .toLowerCase()
    .pipe(z.enum(ROLES, { error: `must be one of ${ROLES.join(", ")}` }))
    .default("viewer"),
  OUTLAY_ALLOW_PRIVATE_URLS: flag.default(false),
  OUTLAY_RATE_LIMIT: numberOrOff(1_000_000).default(1000),
  OUTLAY_TRUST_PROXY: countOrFlag(10).default(0),
  OUTLAY_LOG_LEVEL: z
    .string()
    .toLowerCase()
    .transform((level) => (level === "warning" ? "warn" : level === "off" ? "silent" : level))
    .pipe(z.enum(LOG_LEVELS, { error: `must be one of ${LOG_LEVELS.join(", ")}` }))
    .default("info"),
  OUTLAY_LOG_REQUESTS: z
    .string()
    .toLowerCase()
    .pipe(z.enum(LOGGED_REQUESTS, { error: `must be one of ${LOGGED_REQUESTS.join(", ")}` }))
    .default("failed"),
});

type Variable = keyof typeof variables.shape;
type Environment = Record<string, string | undefined>;

export const SETTING_NAMES = variables.keyof().options;

/** When the first is set, the second must be too. */
const COMPANIONS: [Variable, Variable][] = [
  ["DATABASE_URL", "OUTLAY_SECRET"],
  ["DATABASE_DIRECT_URL", "DATABASE_URL"],
  ["OUTLAY_ADMIN_EMAIL", "OUTLAY_ADMIN_PASSWORD"],
  ["OUTLAY_ADMIN_PASSWORD", "OUTLAY_ADMIN_EMAIL"],
  ["OUTLAY_OIDC_ISSUER", "OUTLAY_OIDC_CLIENT_ID"],
  ["OUTLAY_OIDC_ISSUER", "OUTLAY_OIDC_CLIENT_SECRET"],
  ["OUTLAY_OIDC_CLIENT_ID", "OUTLAY_OIDC_ISSUER"],
  ["OUTLAY_OIDC_ROLE", "OUTLAY_OIDC_DOMAINS"],
];

/** The settings as the operator gave them: the database and the secret may still be missing. */
export function parseSettings(environment: Environment) {
  const given = checkVariables(environment);
  return {
    port: given.PORT,
    host: given.OUTLAY_HOST,
    /** The public origin, with no trailing slash. */
    url: given.OUTLAY_URL ?? localUrl(given.OUTLAY_HOST, given.PORT),
    dataDir: resolve(given.OUTLAY_DATA_DIR.replace(/^~(?=$|\/)/, homedir)),
    databaseUrl: given.DATABASE_URL,
    /** Bypasses a pooler, for LISTEN, jobs and migrations. */
    directDatabaseUrl: given.DATABASE_DIRECT_URL,
    secret: given.OUTLAY_SECRET,
    adminKey: given.OUTLAY_ADMIN_KEY,
    metricsKey: given.OUTLAY_METRICS_KEY,
    adminEmail: given.OUTLAY_ADMIN_EMAIL,
    adminPassword: given.OUTLAY_ADMIN_PASSWORD,
    /** Undefined without single sign-on. */
    oidc: oidcSettings(given),
    allowPrivateUrls: given.OUTLAY_ALLOW_PRIVATE_URLS,
    /** Null when rate limiting is off. */
    rateLimitPerSecond: given.OUTLAY_RATE_LIMIT,
    /** How many proxies in front of Outlay append to X-Forwarded-For. */
    trustedProxies: given.OUTLAY_TRUST_PROXY,
    logLevel: given.OUTLAY_LOG_LEVEL,
    logRequests: given.OUTLAY_LOG_REQUESTS,
  };
}

function oidcSettings(given: z.output<typeof variables>) {
  const {
    OUTLAY_OIDC_ISSUER: issuer,
    OUTLAY_OIDC_CLIENT_ID: clientId,
    OUTLAY_OIDC_CLIENT_SECRET: clientSecret,
  } = given;
  if (!issuer || !clientId || !clientSecret) return undefined;
  const { OUTLAY_OIDC_NAME: name, OUTLAY_OIDC_DOMAINS: domains, OUTLAY_OIDC_ROLE: role } = given;
  return { issuer, clientId, clientSecret, name, domains, role };
}

export type OidcSettings = NonNullable<ReturnType<typeof oidcSettings>>;
export type GivenSettings = ReturnType<typeof parseSettings>;
export type Settings = GivenSettings & { databaseUrl: string; secret: string };

let cached: Settings | undefined;

/** Call this inside functions, never while a module loads: start-up completes the environment first. */
export function settings(): Settings {
  if (cached) return cached;
  const given = parseSettings(process.env);
  const { databaseUrl, secret } = given;
  if (!databaseUrl || !secret) throw new Error("The settings were read before the database was opened.");
  return (cached = { ...given, databaseUrl, secret });
}

/** Reads `.env` in the working folder. Variables that are already set win. */
export function loadEnvFile(): void {
  if (!statSync(".env", { throwIfNoEntry: false })?.isFile()) return;
  const bytes = readFileSync(".env");
  // PowerShell writes UTF-16 with a byte-order mark, which the decoder drops.
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  const text = new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, "\n");
  for (const [name, value] of Object.entries(parseEnv(text) as Environment)) process.env[name] ??= value;
}

function checkVariables(environment: Environment) {
  const values: Environment = {};
  for (const name of SETTING_NAMES) {
    const value = environment[name];
    // Blanks around a password are part of it.
    if (value?.trim()) values[name] = name === "OUTLAY_ADMIN_PASSWORD" ? value : value.trim();
  }
  const result = variables.safeParse(values);
  // Values stay out of the messages, since several are secrets.
  const faults = [
    ...(result.error?.issues ?? []).map((issue) => `${String(issue.path[0])} ${issue.message}.`),
    ...COMPANIONS.filter(([first, second]) => values[first] && !values[second]).map(
      ([first, second]) => `${second} is required when ${first} is set.`,
    ),
  ];
  if (!result.success || faults.length > 0) throw new SetupError(faults.join("\n"));
  return result.data;
}

/** The address at which a browser on this machine reaches a listener. */
export function localUrl(host: string, port: number): string {
  const reachable = host === "0.0.0.0" || host === "::" ? "127.0.0.1" : host;
  return new URL(`http://${reachable.includes(":") ? `[${reachable}]` : reachable}:${port}`).origin;
}
