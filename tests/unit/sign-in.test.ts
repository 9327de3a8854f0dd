import { expect, test } from "vitest";
import { isEmail, normalizeEmail } from "@/lib/domain/email";
import { safeReturnPath } from "@/lib/domain/return-path";
import { parseSettings } from "@/lib/platform/settings";

test.each([
  [" Finance@Example.COM\n", "finance@example.com"],
  ['"Finance, EU" <finance@example.com>', "finance@example.com"],
  ["mailto:finance+eu@example.com", "finance+eu@example.com"],
  ["\u202Afinance@example.com\u200B\u00A0", "finance@example.com"],
  ["Tre\u0301sorerie@example.com", "trésorerie@example.com"],
  ["admin@localhost", "admin@localhost"],
])("reads the email %j", (typed, address) => {
  expect(normalizeEmail(typed)).toBe(address);
  expect(isEmail(address)).toBe(true);
});

test.each(["/queue", "/ledger?agent=a%20b&status=queued", "/agents/caf%C3%A9#keys"])(
  "returns to %s",
  (path) => {
    expect(safeReturnPath(path)).toBe(path);
  },
);

test.each([
  "https://elsewhere.example.com",
  "//elsewhere.example.com",
  "/\\elsewhere.example.com",
  "/\t/elsewhere.example.com",
  "/.//elsewhere.example.com",
  "/a/..//elsewhere.example.com",
  "javascript:alert(1)",
  "/login?next=/queue",
  "/api/auth/signout",
  "",
  ["/queue"],
])("does not return to %j", (path) => {
  expect(safeReturnPath(path)).toBe("/");
});

const OIDC = {
  OUTLAY_OIDC_ISSUER: "https://id.example.com",
  OUTLAY_OIDC_CLIENT_ID: "id",
  OUTLAY_OIDC_CLIENT_SECRET: "secret",
};

test("reads single sign-on's settings as people paste them", () => {
  const { oidc } = parseSettings({
    ...OIDC,
    OUTLAY_OIDC_ISSUER: "https://id.example.com/realm/.well-known/openid-configuration",
    OUTLAY_OIDC_DOMAINS: "@Example.com, example.org;",
    OUTLAY_OIDC_ROLE: "Reviewer",
  });
  expect(oidc).toMatchObject({
    issuer: "https://id.example.com/realm",
    domains: ["example.com", "example.org"],
    role: "reviewer",
  });
});

test.each([
  [{ OUTLAY_OIDC_ISSUER: "http://id.example.com" }, "OUTLAY_OIDC_ISSUER must be an https://"],
  [{ OUTLAY_OIDC_ISSUER: "http://localhost.example.com" }, "OUTLAY_OIDC_ISSUER must be an https://"],
  [{ OUTLAY_OIDC_CLIENT_SECRET: "" }, "OUTLAY_OIDC_CLIENT_SECRET is required"],
  [{ OUTLAY_OIDC_DOMAINS: "*" }, "OUTLAY_OIDC_DOMAINS must list whole email domains"],
  [{ OUTLAY_OIDC_ROLE: "admin" }, "OUTLAY_OIDC_DOMAINS is required"],
])("refuses the settings %j", (changes, message) => {
  expect(() => parseSettings({ ...OIDC, ...changes })).toThrow(message);
});
