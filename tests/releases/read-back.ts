import { succeed } from "../support/history";
import type { Connection } from "../support/outlay";

const PAGE = "limit=100";

const SINGLE = [
  "/controls",
  "/directory/settings",
  "/providers/openai/prices",
  "/spend/summary",
  "/spend/counterparties?range=7d",
  "/spend/runs?range=7d&agent=buyer",
  "/spend?range=7d&bucket=day",
];

/** Each list, and what else there is to read about one of its items. */
const LISTS: Record<string, (item) => string[]> = {
  "/admin-keys": () => [],
  "/agents": ({ handle }) =>
    ["", "/keys", "/mandate/versions", "/alert-rules"].map((part) => `/agents/${handle}${part}`),
  "/alerts": () => [],
  "/audit": () => [],
  "/decisions": ({ id }) => [`/decisions/${id}/entries`],
  "/deliveries": () => [],
  "/directory/entries": () => [],
  "/invitations": () => [],
  "/merchants": ({ handle }) => [`/merchants/${handle}/payouts`],
  "/notification-channels": () => [],
  "/prepaid-balances": () => [],
  "/queue": () => [],
  "/users": () => [],
  "/webhooks": () => [],
  "/x402/payees": () => [],
};

/** All that the API says of the stored data, by path. It leaves out catalogues that a later release may extend. */
export async function readBack({ admin }: Connection) {
  const answers: Record<string, unknown> = {};
  const read = async (path: string) => (answers[path] = (await succeed(admin.get(path))).body);

  for (const path of SINGLE) await read(path);
  for (const [list, pathsOf] of Object.entries(LISTS)) {
    const { data, nextCursor } = await read(`${list}?${PAGE}`);
    if (data.length === 0 || nextCursor)
      throw new Error(`${list} must have items, and only one page of them.`);
    for (const path of data.flatMap(pathsOf)) await read(path);
  }
  return answers;
}
