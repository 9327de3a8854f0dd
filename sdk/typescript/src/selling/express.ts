import type { IncomingMessage, ServerResponse } from "node:http";
import { TOKEN_HEADER } from "../core/envelope.js";
import type { OutlayMerchant } from "./merchant-client.js";
import { type Challenge, challengeHeaders, Sale } from "./sale.js";

export type ExpressMiddleware = (
  request: IncomingMessage & { originalUrl?: string; protocol?: string },
  response: ServerResponse,
  next: (error?: unknown) => void,
) => void;

const BODY_HEADERS = ["content-length", "content-encoding", "content-disposition", "etag", "location"];

export function sellOverExpress(merchant: OutlayMerchant): ExpressMiddleware {
  return (request, response, next) => {
    const { headers, method = "GET", protocol = "http", originalUrl = request.url ?? "/" } = request;
    const [path = "/"] = originalUrl.split("?");
    const token = headers[TOKEN_HEADER]?.toString();
    const call = { token, url: `${protocol}://${headers.host ?? ""}${path}`, name: `${method} ${path}` };
    Sale.open(merchant, call)
      .then((sale) => {
        watchAnswer(response, sale);
        sale.run(() => next());
      })
      .catch(next);
  };
}

/** A handler's error never comes back through middleware, so the answer is judged as it is written. */
function watchAnswer(response: ServerResponse, sale: Sale): void {
  const writeHead = response.writeHead.bind(response);
  const write = response.write.bind(response);
  const end = response.end.bind(response);
  let replaced = false;
  let sendingChallenge = false;

  function sendChallenge(challenge: Challenge): void {
    for (const name of BODY_HEADERS) response.removeHeader(name);
    sendingChallenge = true;
    writeHead(402, "Payment Required", challengeHeaders(challenge));
    end(JSON.stringify(challenge));
    sendingChallenge = false;
  }

  function isDropped(): boolean {
    const { challenge } = sale;
    if (challenge && !replaced && !response.headersSent) {
      replaced = true;
      sale
        .undo()
        .then(() => sendChallenge(challenge))
        .catch(() => response.destroy());
    }
    return replaced && !sendingChallenge;
  }

  Object.assign(response, {
    writeHead: (...args: Parameters<typeof writeHead>) => (isDropped() ? response : writeHead(...args)),
    write: (...args: Parameters<typeof write>) => isDropped() || write(...args),
    end(...args: Parameters<typeof end>) {
      if (isDropped()) return response;
      if (response.statusCode < 400 || !sale.hasCharges) return end(...args);
      // The caller must find its money back by the time that it hears of the failure.
      sale
        .undo()
        .then(() => end(...args))
        .catch(() => response.destroy());
      return response;
    },
  });
}
