import { OutlayError } from "../core/errors.js";
import type { Transport } from "../core/transport.js";

/** What Outlay's cookies and links look like. Anything else needs no request to be refused. */
const VALUE = /^\w{1,200}$/;

/** Outlay could not say who a visitor is, so the visitor was not let in. `cause` says why. */
export class SiteUnavailableError extends OutlayError {
  override name = "SiteUnavailableError";
  /** Express answers with it. Outlay's own status, such as a 401 for the merchant's key, would mislead. */
  readonly status = 503;
}

/** A site's sessions, which Outlay keeps. */
export class Sessions {
  constructor(private readonly transport: Transport) {}

  open(token: string): Promise<{ cookie: string; link: string; linkExpiresInSeconds: number }> {
    return this.#post("", { token });
  }

  async redeem(link: string): Promise<{ cookie: string | null; expiresInSeconds: number }> {
    return VALUE.test(link) ? this.#post("/redeem", { link }) : { cookie: null, expiresInSeconds: 0 };
  }

  async agentOf(cookie: string): Promise<string | null> {
    if (!VALUE.test(cookie)) return null;
    return (await this.#post<{ agent: string | null }>("/introspect", { cookie })).agent;
  }

  async #post<Answer>(route: string, body: object): Promise<Answer> {
    try {
      return await this.transport.request({
        method: "POST",
        path: `/agent-sessions${route}`,
        body,
        repeatable: true,
      });
    } catch (cause) {
      const why = cause instanceof Error ? cause.message : String(cause);
      throw new SiteUnavailableError(`This site cannot check sign-ins with Outlay: ${why}`, { cause });
    }
  }
}
