import { once } from "node:events";
import { simpleParser } from "mailparser";
import { SMTPServer } from "smtp-server";
import { onCleanup } from "./cleanup";

export const SMTP_LOGIN = { username: "outlay", password: "the mail server's password" };

/** An SMTP server on loopback that wants `SMTP_LOGIN`, refuses unknown@example.com, and keeps what it is sent. */
export async function startMailServer(options = {}) {
  const mails = [];
  const server = new SMTPServer({
    allowInsecureAuth: true,
    disableReverseLookup: true,
    closeTimeout: 1,
    logger: false,
    onAuth({ username, password }, _session, done) {
      const isRight = username === SMTP_LOGIN.username && password === SMTP_LOGIN.password;
      done(isRight ? null : new Error("Wrong user name or password"), { user: username });
    },
    onRcptTo: ({ address }, _session, done) =>
      done(address === "unknown@example.com" ? new Error("No such mailbox") : null),
    async onData(stream, { envelope, secure }, done) {
      const recipients = envelope.rcptTo.map(({ address }) => address);
      mails.push({ ...(await simpleParser(stream, { skipTextLinks: true })), recipients, secure });
      done();
    },
    ...options,
  });
  // A client that walks away from a handshake is what some tests are about.
  server.on("error", () => undefined);
  await once(server.listen(0, "127.0.0.1"), "listening");
  onCleanup(() => new Promise((closed) => server.close(closed)));
  return {
    mails,
    smtp: { host: "127.0.0.1", port: server.server.address().port, security: "none", ...SMTP_LOGIN },
  };
}
