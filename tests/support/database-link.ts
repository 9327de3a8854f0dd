import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { onCleanup } from "./cleanup";

/** How both the statement and PostgreSQL's word that it is done end on the wire. */
const COMMIT = "COMMIT\0";

type Trap = { marker: string; sentBy: Map<Socket, string>; onSprung(): void };

/** A relay in front of the run's PostgreSQL, so that one test can lose its database while others keep theirs. */
export async function createDatabaseLink(databaseUrl: string) {
  let target = new URL(databaseUrl);
  let trap: Trap | undefined;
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
    client.on("data", (chunk) => {
      if (!trap) return;
      const sent = (trap.sentBy.get(client) ?? "") + chunk.toString("latin1");
      trap.sentBy.set(client, sent);
      const markerAt = sent.indexOf(trap.marker);
      if (markerAt === -1 || !sent.includes(COMMIT, markerAt)) return;
      void swallowCommitAnswer(client, upstream).then(trap.onSprung);
      trap = undefined;
    });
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
    /** Sends new connections to another server, as an address that follows the primary does. */
    moveTo: (url: string) => void (target = new URL(url)),
    /** The next transaction that sends `marker` commits, and its connection breaks before the answer. */
    loseCommitAnswer: (marker: string) =>
      new Promise<void>((onSprung) => (trap = { marker, sentBy: new Map(), onSprung })),
  };
}

async function swallowCommitAnswer(client: Socket, upstream: Socket) {
  let answer = "";
  for await (const chunk of upstream.unpipe(client)) {
    answer += chunk.toString("latin1");
    if (answer.includes(COMMIT)) break;
  }
  client.destroy();
}
