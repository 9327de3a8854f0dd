const MAX_CAUSE_DEPTH = 5;

const SQL_STATE = /^(?:\d[0-9A-Z]{4}|P0\d{3})$/;
/** Socket failures; Prisma's connection codes; and SQL states for lost, refused, read-only or stopped servers. */
const UNAVAILABLE_CODE =
  /^(?:E[A-Z_]{4,}|P10(?:0[0-3]|08|17)|P202[48]|P2037|(?:08|28|53|57|3D)...|55P03|25006|25P03)$/;
const UNAVAILABLE_MESSAGE =
  /Connection terminated|connection error and is not queryable|timeout exceeded when trying to connect|Query read timeout|Cannot use a pool after/i;

interface Failure {
  code?: unknown;
  originalCode?: unknown;
  message?: unknown;
  kind?: unknown;
  cause?: unknown;
  meta?: { driverAdapterError?: unknown };
}

/** The error and what it wraps, since Prisma buries the driver's own. */
function causesOf(error: unknown): Failure[] {
  const causes: Failure[] = [];
  for (let next = error; typeof next === "object" && next && causes.length < MAX_CAUSE_DEPTH;) {
    const failure: Failure = next;
    causes.push(failure);
    next = failure.meta?.driverAdapterError ?? failure.cause;
  }
  return causes;
}

function codesOf(error: unknown): string[] {
  return causesOf(error)
    .flatMap(({ code, originalCode }) => [originalCode, code])
    .filter((code) => typeof code === "string");
}

/** PostgreSQL's own code for the error, if the server sent one. */
export function sqlStateOf(error: unknown): string | undefined {
  return codesOf(error).find((code) => SQL_STATE.test(code));
}

export const isUniqueViolation = (error: unknown) => sqlStateOf(error) === "23505";
export const isDeadlock = (error: unknown) => sqlStateOf(error) === "40P01";
export const isLockTimeout = (error: unknown) => sqlStateOf(error) === "55P03";

/** True where the same request may succeed later. */
export function isDatabaseUnavailable(error: unknown): boolean {
  return (
    codesOf(error).some((code) => UNAVAILABLE_CODE.test(code) && !code.startsWith("ERR_")) ||
    causesOf(error).some(
      ({ message, kind }) =>
        (typeof message === "string" && UNAVAILABLE_MESSAGE.test(message)) ||
        (typeof kind === "string" && /^(DatabaseNotReachable|ConnectionClosed|SocketTimeout)$/.test(kind)),
    )
  );
}
