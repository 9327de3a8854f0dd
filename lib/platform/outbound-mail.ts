import { lookup } from "node:dns";
import { once } from "node:events";
import { connect, isIPv6 } from "node:net";
import { createTransport, type SendMailOptions } from "nodemailer";
import { guardLookup, outboundUrlRefusal } from "./outbound-http";
import { settings } from "./settings";

export interface SmtpServer {
  host: string;
  port: number;
  security: "starttls" | "tls" | "none";
  username: string | null;
  password: string | undefined;
}

/** What can be told from the name alone, for refusing it when it is saved. */
export function smtpHostRefusal(host: string): string | undefined {
  return outboundUrlRefusal(`http://${isIPv6(host) ? `[${host}]` : host}`);
}

/** Sends one email through the same address guard as every other call. Gives the recipients that were refused. */
export async function sendMail(
  server: SmtpServer,
  mail: SendMailOptions,
  signal: AbortSignal,
): Promise<string[]> {
  const { host, port, security, username, password } = server;
  const refusal = smtpHostRefusal(host);
  if (refusal) throw new Error(refusal);

  // nodemailer would resolve the name again by itself, so it is handed a connection that is already open.
  const connection = connect({
    host,
    port,
    signal,
    lookup: guardLookup(lookup, settings().allowPrivateUrls),
  });
  // A socket that fails with no listener ends the process. nodemailer hears of it as well.
  connection.on("error", () => undefined);
  try {
    await once(connection, "connect");
    const transport = createTransport({
      connection,
      host,
      port,
      secure: security === "tls",
      requireTLS: security === "starttls",
      ignoreTLS: security === "none",
      auth: username ? { user: username, pass: password } : undefined,
      disableFileAccess: true,
      disableUrlAccess: true,
    });
    const { rejected } = await transport.sendMail(mail);
    return rejected.map((recipient) => (typeof recipient === "string" ? recipient : recipient.address));
  } catch (error) {
    connection.destroy();
    throw error;
  }
}
