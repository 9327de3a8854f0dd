import { UsageError } from "../core/errors.js";
import type { ExpressMiddleware } from "../selling/express.js";
import type { OutlayMerchant } from "../selling/merchant-client.js";
import { callerToken } from "../selling/sale.js";
import { Sessions } from "./sessions.js";
import { splitSignInLink } from "./sign-in-link.js";
import {
  isCrossSiteWrite,
  readCookie,
  sendOverNode,
  type Visit,
  visitOfFetch,
  visitOfNode,
} from "./visit.js";

const NAME = /^[a-z][a-z0-9_-]{0,39}$/i;
const UNCACHED = { "cache-control": "no-store", "referrer-policy": "no-referrer" };

export interface AgentSiteOptions {
  /** `notes` makes `notes_cookie` the name of the tool, the cookie and the link's parameter. */
  name: string;
  /** The public address of the page that an agent lands on. On https the cookie is Secure. */
  url: string | URL;
  /** Where a visitor who is not signed in is told to go. Default: `/mcp` on the same site. */
  mcpUrl?: string | URL;
}

export interface CookieGrant {
  cookie: string;
  url: string;
  instructions: string;
}

/** An `McpServer` from @modelcontextprotocol/server 2 or @modelcontextprotocol/sdk 1. */
export interface ToolServerLike {
  registerTool(name: string, config: never, callback: never): unknown;
}

/** Signs agents' browsers in to a merchant's site. A session ends when Outlay revokes its agent. */
export class AgentSite {
  readonly cookieName: string;
  readonly #url: URL;
  readonly #mcpUrl: URL;
  readonly #sessions: Sessions;

  constructor(merchant: OutlayMerchant, { name, url, mcpUrl = "/mcp" }: AgentSiteOptions) {
    if (!NAME.test(name))
      throw new UsageError(
        `name must be up to 40 letters, digits, _ or -, starting with a letter, not "${name}".`,
      );
    if (!/^https?:\/\//i.test(String(url)) || !URL.canParse(url))
      throw new UsageError(`url must be an address such as https://example.com/, not "${String(url)}".`);
    this.cookieName = `${name}_cookie`;
    this.#url = new URL(url);
    this.#mcpUrl = new URL(mcpUrl, url);
    this.#sessions = new Sessions(merchant.transport);
  }

  /** Registers the free cookie tool. The server must also go through `merchant.mcp()`. */
  addCookieTool<Server extends ToolServerLike>(server: Server): Server {
    const description = `Sign your browser in to ${this.#url.origin}. Open the url that it returns. Cost: Free.`;
    const answer = async () => {
      const grant = await this.grantCookie();
      return { content: [{ type: "text", text: JSON.stringify(grant) }], structuredContent: grant };
    };
    server.registerTool(this.cookieName, { description } as never, answer as never);
    return server;
  }

  /** What the cookie tool answers, for a tool or route of your own. It works wherever `accountId()` does. */
  async grantCookie(): Promise<CookieGrant> {
    const { cookie, link, linkExpiresInSeconds } = await this.#sessions.open(callerToken("grantCookie()"));
    const url = new URL(this.#url);
    url.searchParams.set(this.cookieName, link);
    const instructions =
      `Open url in your browser. It works once, within ${linkExpiresInSeconds / 60} minutes, and signs you in. ` +
      `If you can set cookies, set ${this.cookieName} to the value of cookie for ${url.origin} instead.`;
    return { cookie, url: url.href, instructions };
  }

  /** Express middleware that turns a sign-in link into a cookie. Put it before every page. */
  bootstrap(): ExpressMiddleware {
    return (request, response, next) => {
      this.#followLink(visitOfNode(request))
        .then((answer) => (answer ? sendOverNode(answer, response) : next()))
        .catch(next);
    };
  }

  /** Express middleware that admits only a signed-in agent, and puts its handle in `response.locals.agent`. */
  guard(): ExpressMiddleware {
    return (request, response: Parameters<ExpressMiddleware>[1] & { locals?: object }, next) => {
      this.#admit(visitOfNode(request))
        .then((agent) => {
          if (typeof agent !== "string") return sendOverNode(agent, response);
          response.locals = Object.assign(response.locals ?? {}, { agent });
          response.setHeader("cache-control", "no-store");
          return next();
        })
        .catch(next);
    };
  }

  /** `bootstrap` for fetch-style servers: the answer to a sign-in link, or undefined for any other request. */
  followLink(request: Request): Promise<Response | undefined> {
    return this.#followLink(visitOfFetch(request));
  }

  /** `bootstrap` and `guard` for one fetch-style handler, which is given the agent's handle. */
  protect<Req extends Request, Rest extends unknown[]>(
    handler: (request: Req, agent: string, ...rest: Rest) => Response | Promise<Response>,
  ): (request: Req, ...rest: Rest) => Promise<Response> {
    return async (request, ...rest) => {
      const outcome = (await this.followLink(request)) ?? (await this.#admit(visitOfFetch(request)));
      return typeof outcome === "string" ? handler(request, outcome, ...rest) : outcome;
    };
  }

  async #followLink({ method, url }: Visit): Promise<Response | undefined> {
    const signIn = method === "GET" ? splitSignInLink(url, this.cookieName) : undefined;
    if (!signIn) return undefined;
    const { cookie, expiresInSeconds } = await this.#sessions.redeem(signIn.link);
    if (cookie === null)
      return this.#askToSignIn("This sign-in link was already used, has expired or is not known.");
    const secure = this.#url.protocol === "https:" ? "; Secure" : "";
    const setCookie = `${this.cookieName}=${cookie}; Max-Age=${expiresInSeconds}; Path=/; HttpOnly; SameSite=Lax${secure}`;
    return new Response(null, {
      status: 303,
      headers: { location: signIn.page, "set-cookie": setCookie, ...UNCACHED },
    });
  }

  /** The agent's handle, or the refusal to send. */
  async #admit(visit: Visit): Promise<string | Response> {
    const agent = await this.#sessions.agentOf(readCookie(visit, this.cookieName));
    if (agent === null) return this.#askToSignIn("You are not signed in, or your session has ended.");
    return isCrossSiteWrite(visit, this.#url.origin)
      ? refusal(403, "A change must come from this site's own pages.")
      : agent;
  }

  #askToSignIn(problem: string): Response {
    return refusal(
      401,
      `${problem} Call the ${this.cookieName} tool at ${this.#mcpUrl.href}, and open the url that it returns.`,
    );
  }
}

function refusal(status: number, text: string): Response {
  return new Response(`${text}\n`, {
    status,
    headers: { "content-type": "text/plain; charset=utf-8", ...UNCACHED },
  });
}
