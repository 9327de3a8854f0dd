import { getToken } from "next-auth/jwt";
import { findSession, type SignedIn } from "@/lib/features/sign-in/sessions";
import { deriveKey } from "@/lib/platform/crypto";
import { settings } from "@/lib/platform/settings";

export function sessionSecret(): string {
  return deriveKey("session cookie").toString("hex");
}

/** Browsers share cookies between the ports of a host, so each installation has names of its own. */
export function cookieName(purpose: string, secure: boolean): string {
  return `${secure ? "__Host-" : ""}outlay-${deriveKey("cookie name").toString("hex", 0, 4)}.${purpose}`;
}

export function isHttps(headers: Headers): boolean {
  return settings().url.startsWith("https:") || headers.get("x-forwarded-proto") === "https";
}

export function clientAddress(headers: Headers): string {
  return headers.get("x-outlay-client-address") ?? "";
}

export async function readSession(headers: Headers): Promise<SignedIn | undefined> {
  const cookie = headers.get("cookie");
  if (!cookie) return undefined;
  const req = { headers: { cookie } };
  for (const secure of [true, false]) {
    const token = await getToken({ req, secret: sessionSecret(), cookieName: cookieName("session", secure) });
    if (token?.sub) return findSession(token.sub);
  }
  return undefined;
}
