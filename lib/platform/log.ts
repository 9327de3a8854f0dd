import { pino, stdSerializers, stdTimeFunctions } from "pino";

const SECRET_FIELDS = ["password", "secret", "key", "apiKey", "adminKey", "token", "authorization", "cookie"];
const URL_PASSWORD = /(\b[a-z][a-z0-9+.-]{0,20}:\/\/[^\s:/@"]*:)[^\s/@"]+@/gi;

/** Drivers hang whole connections and query parameters on their errors, so only these fields are kept. */
function describeError(error: unknown): unknown {
  if (!(error instanceof Error)) return error;
  const { type, message, stack, code } = stdSerializers.err(error);
  return { type, message, stack, code: code as unknown };
}

/** JSON lines on standard output. Pass an error as `{ err }`. Start-up applies OUTLAY_LOG_LEVEL. */
export const log = pino({
  base: { pid: process.pid },
  timestamp: stdTimeFunctions.isoTime,
  formatters: { level: (level) => ({ level }) },
  serializers: { err: describeError, error: describeError },
  redact: SECRET_FIELDS.flatMap((field) => [field, `*.${field}`]),
  hooks: { streamWrite: (line) => line.replace(URL_PASSWORD, "$1[Redacted]@") },
});
