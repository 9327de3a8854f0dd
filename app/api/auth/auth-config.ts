import { CredentialsSignin, type NextAuthConfig } from "next-auth";
import Credentials from "next-auth/providers/credentials";
import { OutlayError } from "@/lib/contracts/errors";
import { safeReturnPath } from "@/lib/domain/return-path";
import { closeSession, findSession, SESSION_LIFE_SECONDS } from "@/lib/features/sign-in/sessions";
import { signInWithOidc } from "@/lib/features/sign-in/sign-in-with-oidc";
import { signInWithPassword } from "@/lib/features/sign-in/sign-in-with-password";
import { clientAddress, cookieName, isHttps, sessionSecret } from "@/lib/http/session-cookie";
import { log } from "@/lib/platform/log";
import { settings } from "@/lib/platform/settings";
import { oidcProvider } from "./oidc-provider";

/** The one kind of error whose code next-auth passes on to the sign-in page. */
class Refusal extends CredentialsSignin {
  constructor(override code: string) {
    super();
  }
}

const asText = (value: unknown) => (typeof value === "string" ? value : "");

function passwordProvider(address: string) {
  return Credentials({
    credentials: { email: {}, password: {} },
    async authorize({ email, password }) {
      try {
        const sessionId = await signInWithPassword(asText(email), asText(password), address);
        return sessionId ? { id: sessionId } : null;
      } catch (error) {
        throw error instanceof OutlayError && error.code === "rate_limited"
          ? new Refusal("too_many_guesses")
          : error;
      }
    },
  });
}

/** The token's subject is a session's id. Who that is, and their role, are read afresh on every request. */
export function authConfig(headers: Headers): NextAuthConfig {
  const secure = isHttps(headers);
  const { oidc } = settings();
  const address = clientAddress(headers);
  const named = (purpose: string) => ({ name: cookieName(purpose, secure) });
  return {
    secret: sessionSecret(),
    // The route has already replaced the request's host with OUTLAY_URL.
    trustHost: true,
    useSecureCookies: secure,
    cookies: { sessionToken: named("session"), csrfToken: named("csrf"), callbackUrl: named("return") },
    session: { strategy: "jwt", maxAge: SESSION_LIFE_SECONDS },
    pages: { signIn: "/login", error: "/login" },
    providers: [passwordProvider(address), ...(oidc ? [oidcProvider(oidc)] : [])],
    callbacks: {
      async signIn({ user, account, profile }) {
        if (account?.type === "credentials") return true;
        if (!oidc) return false;
        const outcome = await signInWithOidc(profile, oidc, address);
        if ("refusal" in outcome) throw new Refusal(outcome.refusal);
        user.id = outcome.sessionId;
        return true;
      },
      async jwt({ token }) {
        const signedIn = token.sub ? await findSession(token.sub) : undefined;
        return signedIn ? { sub: token.sub, email: signedIn.user.email } : null;
      },
      redirect: ({ url, baseUrl }) =>
        baseUrl + safeReturnPath(url.startsWith(baseUrl) ? url.slice(baseUrl.length) : url),
    },
    events: {
      async signOut(message) {
        const sessionId = "token" in message ? message.token?.sub : undefined;
        const signedIn = sessionId ? await findSession(sessionId) : undefined;
        if (signedIn) await closeSession(signedIn);
      },
    },
    logger: {
      error(err) {
        if (!(err instanceof CredentialsSignin)) log.warn({ err }, "A sign-in failed");
      },
      warn: (code) => log.debug({ code }, "A warning from next-auth"),
    },
  };
}
