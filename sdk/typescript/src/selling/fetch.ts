import { TOKEN_HEADER } from "../core/envelope.js";
import type { OutlayMerchant } from "./merchant-client.js";
import { challengeHeaders, Sale } from "./sale.js";

export async function sellOverFetch(
  merchant: OutlayMerchant,
  { headers, method, url }: Request,
  handler: () => Response | Promise<Response>,
): Promise<Response> {
  const { origin, pathname } = new URL(url);
  const token = headers.get(TOKEN_HEADER) ?? undefined;
  const sale = await Sale.open(merchant, { token, url: origin + pathname, name: `${method} ${pathname}` });

  const [outcome] = await Promise.allSettled([sale.run(async () => handler())]);
  const { challenge } = sale;
  if (challenge || outcome.status === "rejected" || outcome.value.status >= 400) await sale.undo();
  if (challenge)
    return new Response(JSON.stringify(challenge), { status: 402, headers: challengeHeaders(challenge) });
  if (outcome.status === "rejected") throw outcome.reason;
  return outcome.value;
}
