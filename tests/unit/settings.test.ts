import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { parseSettings } from "@/lib/platform/settings";

const SECRET = "s".repeat(32);

test("has a default for everything but secrets", () => {
  expect(parseSettings({})).toMatchObject({
    port: 3000,
    host: "127.0.0.1",
    url: "http://127.0.0.1:3000",
    dataDir: resolve(".outlay"),
    secret: undefined,
    adminKey: undefined,
    adminPassword: undefined,
    allowPrivateUrls: false,
    rateLimitPerSecond: 1000,
    trustedProxies: 0,
    logLevel: "info",
  });
});

test.each([
  [{ PORT: " 8080 " }, { port: 8080, url: "http://127.0.0.1:8080" }],
  [
    { PORT: "", DATABASE_URL: " " },
    { port: 3000, databaseUrl: undefined },
  ],
  [{ OUTLAY_HOST: "0.0.0.0" }, { host: "0.0.0.0", url: "http://127.0.0.1:3000" }],
  [{ OUTLAY_HOST: "[::1]" }, { host: "::1", url: "http://[::1]:3000" }],
  [{ OUTLAY_URL: "HTTPS://Outlay.Example.com/" }, { url: "https://outlay.example.com" }],
  [{ OUTLAY_DATA_DIR: "~/outlay" }, { dataDir: join(homedir(), "outlay") }],
  [{ OUTLAY_ALLOW_PRIVATE_URLS: "TRUE" }, { allowPrivateUrls: true }],
  [{ OUTLAY_ALLOW_PRIVATE_URLS: "1" }, { allowPrivateUrls: true }],
  [{ OUTLAY_ALLOW_PRIVATE_URLS: "No" }, { allowPrivateUrls: false }],
  [{ OUTLAY_RATE_LIMIT: "OFF" }, { rateLimitPerSecond: null }],
  [{ OUTLAY_RATE_LIMIT: "5,000" }, { rateLimitPerSecond: 5000 }],
  [{ OUTLAY_TRUST_PROXY: "yes" }, { trustedProxies: 1 }],
  [{ OUTLAY_TRUST_PROXY: "2" }, { trustedProxies: 2 }],
  [{ OUTLAY_LOG_LEVEL: "WARNING" }, { logLevel: "warn" }],
  [
    { OUTLAY_ADMIN_EMAIL: "admin@example.com", OUTLAY_ADMIN_PASSWORD: " a b c d e " },
    { adminPassword: " a b c d e " },
  ],
  [{ DATABASE_URL: "postgres://me@/outlay?host=/run/postgresql", OUTLAY_SECRET: SECRET }, { secret: SECRET }],
])("reads %j", (environment, expected) => {
  expect(parseSettings(environment)).toMatchObject(expected);
});

test.each([
  [{ PORT: "http" }, "PORT must be a whole number from 0 to 65535"],
  [{ PORT: "70000" }, "PORT must be a whole number from 0 to 65535"],
  [{ OUTLAY_HOST: "http://localhost" }, "OUTLAY_HOST must be a host name or an IP address"],
  [{ OUTLAY_URL: "outlay.example.com" }, "OUTLAY_URL must start with http"],
  [{ OUTLAY_URL: "https://example.com/outlay" }, "OUTLAY_URL must have no path"],
  [{ DATABASE_URL: "mysql://db/outlay", OUTLAY_SECRET: SECRET }, "DATABASE_URL must look like"],
  [{ DATABASE_URL: "postgresql://db/outlay" }, "OUTLAY_SECRET is required when DATABASE_URL is set"],
  [{ OUTLAY_ADMIN_EMAIL: "admin@example.com" }, "OUTLAY_ADMIN_PASSWORD is required"],
  [{ OUTLAY_ALLOW_PRIVATE_URLS: "maybe" }, "OUTLAY_ALLOW_PRIVATE_URLS must be true or false"],
  [{ OUTLAY_RATE_LIMIT: "1.5" }, "OUTLAY_RATE_LIMIT must be a whole number"],
  [{ OUTLAY_RATE_LIMIT: "0" }, "OUTLAY_RATE_LIMIT must be a whole number"],
])("refuses %j", (environment, message) => {
  expect(() => parseSettings(environment)).toThrow(message);
});

test("names every fault at once, and repeats no value", () => {
  const parse = () => parseSettings({ OUTLAY_SECRET: "hunter2", OUTLAY_ADMIN_KEY: "hunter2" });
  expect(parse).toThrow(/^OUTLAY_SECRET must have 32 .*\nOUTLAY_ADMIN_KEY must have 32 /);
  expect(parse).not.toThrow("hunter2");
});
