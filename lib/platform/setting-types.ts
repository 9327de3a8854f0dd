import { z } from "zod";
import { isEmail, normalizeEmail } from "@/lib/domain/email";

const YES = ["true", "1", "yes", "y", "on", "enabled"];
const NO = ["false", "0", "no", "n", "off", "disabled", "none"];
const SECRET_LENGTH_MIN = 32;

export const flag = z.stringbool({ truthy: YES, falsy: NO, error: "must be true or false" });

export function wholeNumber(
  min: number,
  max: number,
  error = `must be a whole number from ${min} to ${max}`,
) {
  return z
    .string()
    .regex(/^(\d+|\d{1,3}([,_ ]\d{3})+)$/, error)
    .transform((text) => Number(text.replace(/\D/g, "")))
    .refine((value) => value >= min && value <= max, error);
}

/** A positive whole number, or null for any spelling of "off". Zero is refused: it could mean none or all. */
export function numberOrOff(max: number) {
  return z
    .string()
    .transform((text) => (text !== "0" && NO.includes(text.toLowerCase()) ? null : text))
    .pipe(wholeNumber(1, max, `must be a whole number from 1 to ${max}, or "off"`).nullable());
}

/** A count, where "true" means one and "false" means none. */
export function countOrFlag(max: number) {
  return z
    .string()
    .toLowerCase()
    .transform((text) => (YES.includes(text) ? "1" : NO.includes(text) ? "0" : text))
    .pipe(wholeNumber(0, max, `must be true, false or a whole number up to ${max}`));
}

export const longSecret = z.string().min(SECRET_LENGTH_MIN, {
  error: `must have ${SECRET_LENGTH_MIN} characters or more; "openssl rand -hex 32" makes one`,
});

export const hostName = z
  .string()
  .transform((text) => text.replace(/^\[(.*)\]$/, "$1"))
  .pipe(
    z.union([z.ipv4(), z.ipv6(), z.hostname()], {
      error: "must be a host name or an IP address, with no scheme or port",
    }),
  );

export const origin = z.string().transform((text, context) => {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !["http:", "https:"].includes(url.protocol)) {
    context.addIssue("must start with http:// or https://, as in https://outlay.example.com");
  } else if (url.href.replace(/\/+$/, "") !== url.origin) {
    context.addIssue("must have no path, query or credentials; Outlay is served from the root of its host");
  }
  return url?.origin ?? z.NEVER;
});

export const postgresUrl = z.string().refine(
  // A URL for a Unix socket may name a user and no host, which the URL parser would refuse.
  (text) => /^postgres(ql)?:\/\//i.test(text) && URL.canParse(text.replace("@/", "@localhost/")),
  "must look like postgresql://USER:PASSWORD@HOST:5432/DATABASE, with special characters percent-encoded",
);

/** Plain HTTP would let anyone on the path claim to be any user, so it is for this machine only. */
export const issuerUrl = z
  .string()
  .transform((text) => text.replace(/\/\.well-known\/openid-configuration\/?$/, ""))
  .refine(
    (text) =>
      URL.canParse(text) &&
      /^(https:|http:\/\/(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$)/.test(new URL(text).origin),
    "must be an https:// address, or an http:// one on localhost",
  );

export const emailDomains = z
  .string()
  .transform((text) =>
    text
      .split(/[\s,;]+/)
      .filter(Boolean)
      .map((domain) => normalizeEmail(domain).replace(/^\*?@/, "")),
  )
  .refine(
    (domains) => domains.every((domain) => isEmail(`anyone@${domain}`)),
    "must list whole email domains, such as example.com, example.org",
  );
