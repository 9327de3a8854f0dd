import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { onCleanup } from "./cleanup";

/** A relay in front of the run's PostgreSQL, so that one test can lose its database while others keep theirs. */
export async function createDatabaseLink(databaseUrl: string) {
  const target = new URL(databaseUrl);
  const sockets = new Set<Socket>();
  const relay = createServer({ noDelay: true }, (client) => {
    const upstream = connect({ host: target.hostname, port: Number(target.port), noDelay: true });
    for (const [from, to] of [
      [client, upstream],
      [upstream, client],
    ] as const) {
      sockets.add(from);
      from.on("error", () => to.destroy()).on("close", () => sockets.delete(from));
      from.pipe(to);
    }
  });
  await once(relay.listen(0, "127.0.0.1"), "listening");
  const { port } = relay.address() as AddressInfo;

  const dropConnections = () => sockets.forEach((socket) => socket.destroy());
  const cut = async () => {
    const closed = once(relay.close(), "close");
    dropConnections();
    await closed;
  };
  onCleanup(() => relay.listening && cut());

  return {
    url: Object.assign(new URL(databaseUrl), { port: String(port) }).href,
    dropConnections,
    /** Drops every connection and refuses new ones, as a stopped server does. */
    cut,
    restore: () => once(relay.listen(port, "127.0.0.1"), "listening"),
  };
}
