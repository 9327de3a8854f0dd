import { install } from "./installation";
import type { Lab } from "./lab";
import {
  alternate,
  type Finding,
  latencyMs,
  megabytes,
  ms,
  payOnce,
  peakDuring,
  perSecond,
  type Plan,
  throughput,
} from "./measure";
import { CONNECTIONS, MANY_AGENTS } from "./workload";

const WARM_UP_SECONDS = 3;
const LONE_CALLS = 1000;

export async function measureAgainstPeer(lab: Lab, { rounds, seconds }: Plan): Promise<Finding[]> {
  const outlay = await install(lab, MANY_AGENTS);
  const peer = await lab.startYardstick({ DATABASE_URL: await lab.createDatabase() });
  const empty = await lab.startYardstick({});
  const oneKey = outlay.keys.slice(0, 1);

  // The control room's code is part of the server's memory.
  await (await fetch(`${outlay.url}/login`)).text();
  for (const url of [outlay.payUrl, peer.url, empty.url]) await throughput(url, outlay.keys, WARM_UP_SECONDS);
  await outlay.catchUp();

  async function race(keys: string[]) {
    const racing = alternate(rounds, {
      outlay: () => throughput(outlay.payUrl, keys, seconds).finally(outlay.catchUp),
      peer: () => throughput(peer.url, keys, seconds),
    });
    return { memory: await peakDuring(outlay.residentMegabytes, racing), ...(await racing) };
  }
  const one = await race(oneKey);
  const many = await race(outlay.keys);
  const memory = Math.max(one.memory, many.memory);
  const ceiling = await throughput(empty.url, oneKey, WARM_UP_SECONDS);
  const lone = await alternate(rounds, {
    outlay: () => latencyMs(LONE_CALLS, () => payOnce(outlay.payUrl, oneKey[0])),
    peer: () => latencyMs(LONE_CALLS, () => payOnce(peer.url, oneKey[0])),
  });
  await Promise.all([outlay.stop(), peer.stop(), empty.stop()]);

  const versus = (measure: string, figures: typeof lone, show: (value: number) => string) => ({
    measure,
    result: show(figures.outlay),
    against: `peer: ${show(figures.peer)}`,
    ratio: figures.outlay / figures.peer,
  });
  return [
    versus(`One busy agent, ${CONNECTIONS} connections`, one, perSecond),
    versus(`${MANY_AGENTS.toLocaleString("en-US")} agents, ${CONNECTIONS} connections`, many, perSecond),
    versus("One client, median latency", lone, ms),
    {
      measure: "One busy agent, against the ceiling",
      result: perSecond(one.outlay),
      against: `empty handler: ${perSecond(ceiling)}`,
      ratio: one.outlay / ceiling,
    },
    {
      measure: "Peak memory under load",
      result: megabytes(memory),
      against: `first half: ${megabytes(one.memory)}`,
      ratio: memory / one.memory,
    },
  ];
}
