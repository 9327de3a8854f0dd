import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { onCleanup } from "./cleanup";

/** Gives each connection to the next server that accepts it. It never repeats a request. */
export async function startBalancer(servers: { url: string }[]) {
  const ports = servers.map(({ url }) => Number(new URL(url).port));
  const clients = new Set<Socket>();
  let turn = 0;

  async function connectToNext() {
    const first = turn++ % ports.length;
    for (const port of [...ports.slice(first), ...ports.slice(0, first)]) {
      const upstream = connect({ host: "127.0.0.1", port, noDelay: true });
      if (await once(upstream, "connect").catch(() => false)) return upstream;
    }
  }

  const balancer = createServer({ noDelay: true }, async (client) => {
    clients.add(client);
    client.on("error", () => undefined).on("close", () => clients.delete(client));
    const upstream = await connectToNext();
    if (!upstream || client.destroyed) return void [client.destroy(), upstream?.destroy()];
    upstream.on("error", () => client.destroy());
    client.on("close", () => upstream.destroy());
    client.pipe(upstream).pipe(client);
  });
  await once(balancer.listen(0, "127.0.0.1"), "listening");
  const dropConnections = () => clients.forEach((client) => client.destroy());
  onCleanup(() => (balancer.close(), dropConnections()));

  return { url: `http://127.0.0.1:${(balancer.address() as AddressInfo).port}`, dropConnections };
}
