// The world outside a recorded installation. Backups hold these addresses, so they can never change.
import { createClock } from "../support/clock";
import { SMTP_LOGIN, startMailServer } from "../support/mail-server";
import { startModel } from "../support/model";
import { startReceiver } from "../support/receiver";

const PORTS = { receiver: 81, model: 82, mail: 83 };
const RECEIVER = `http://127.0.0.1:${PORTS.receiver}`;
const BASE_SEPOLIA = "0x14a34";

export const PUBLIC_URL = "https://outlay.example.com";
export const ADDRESSES = {
  webhook: `${RECEIVER}/webhook`,
  failingWebhook: `${RECEIVER}/failing`,
  goneWebhook: `${RECEIVER}/gone`,
  slack: `${RECEIVER}/slack/a-secret-path`,
  rpc: `${RECEIVER}/rpc/a-secret-path`,
  model: `http://127.0.0.1:${PORTS.model}`,
  smtp: { host: "127.0.0.1", port: PORTS.mail, security: "none", ...SMTP_LOGIN },
};

export async function startStandIns() {
  const receiver = await startReceiver(({ path, json }, response) => {
    const url = RECEIVER + path;
    if (url === ADDRESSES.failingWebhook) return 500;
    if (url === ADDRESSES.goneWebhook) return 410;
    if (url !== ADDRESSES.rpc) return 200;
    // A chain that says which it is and no more, so what was signed for it stays held.
    if (json().method !== "eth_chainId") return 503;
    response.end(JSON.stringify({ jsonrpc: "2.0", id: 1, result: BASE_SEPOLIA }));
  });
  const [model, mail] = [await startModel(), await startMailServer()];
  const portOf = (url: string) => Number(new URL(url).port);

  return {
    model,
    mails: mail.mails,
    requestsTo: (url: string) => receiver.requests.filter(({ path }) => RECEIVER + path === url),
    /** What a server needs to reach them. */
    env: {
      OUTLAY_URL: PUBLIC_URL,
      NODE_OPTIONS: `--import ${new URL("redirect-ports.mjs", import.meta.url).href}`,
      OUTLAY_TEST_PORTS: JSON.stringify({
        [PORTS.receiver]: portOf(receiver.url),
        [PORTS.model]: portOf(model.url),
        [PORTS.mail]: mail.smtp.port,
      }),
    },
  };
}

export type StandIns = Awaited<ReturnType<typeof startStandIns>>;

/** Settings for the command line, with its clock standing at that time. */
export function commandLineAt(time: string, env: object) {
  const clock = createClock(undefined, time);
  return { env: { ...env, ...clock.environment(), NODE_OPTIONS: clock.nodeOptions.join(" ") } };
}
