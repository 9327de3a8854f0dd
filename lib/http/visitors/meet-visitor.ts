import { serialize } from "hono/utils/cookie";
import { AGENT_COOKIE } from "@/lib/domain/agent-cookie";
import { LIFE_SECONDS, OWN_SITE, redeemAgentLink } from "@/lib/features/agent-sessions/agent-sessions";
import { splitSignInLink } from "@/sdk/typescript/src/site/sign-in-link";
import { isHttps } from "../session-cookie";
import { admitDirectoryReader, signInNeeded } from "./identify-visitor";
import { errorPage } from "./plain-page";

const DIRECTORY_PATH = "/directory";

/** A cheap test on the raw target, so that other requests pay nothing for this file. */
export function mayBeVisitor(method: string | undefined, target: string): boolean {
  return method === "GET" && (target.startsWith(DIRECTORY_PATH) || target.includes(`${AGENT_COOKIE}=`));
}

/**
 * Stands in front of every page, since a Next page can neither set a cookie nor answer 401 in plain HTML.
 * It redeems a sign-in link and turns strangers away from a private directory. Undefined lets a request pass.
 */
export async function meetVisitor(request: Request): Promise<Response | undefined> {
  const url = new URL(request.url);
  const signIn = splitSignInLink(url, AGENT_COOKIE);
  try {
    if (signIn) return await followSignInLink(request, signIn.link, signIn.page);
    if (url.pathname === DIRECTORY_PATH) await admitDirectoryReader(request);
    return undefined;
  } catch (error) {
    return errorPage(error, signIn ? "/" : url.pathname + url.search);
  }
}

async function followSignInLink({ headers }: Request, link: string, page: string): Promise<Response> {
  const cookie = await redeemAgentLink(link, OWN_SITE);
  if (!cookie) throw signInNeeded("This sign-in link was already used, has expired or is not known.");
  const attributes = { path: "/", httpOnly: true, sameSite: "Lax", secure: isHttps(headers) } as const;
  return new Response(null, {
    status: 303,
    headers: {
      location: page,
      "set-cookie": serialize(AGENT_COOKIE, cookie, { ...attributes, maxAge: LIFE_SECONDS.cookie }),
      "cache-control": "no-store",
      "referrer-policy": "no-referrer",
    },
  });
}
