import { getRequestListener } from "@hono/node-server";

// The adapter's Response skips web streams for a plain body, which matters on the payment path. It is only
// offered as a replacement for the global class, and Next, in the same process, subclasses the real one. So
// it is taken and the globals are put back; the server build injects these two into Outlay's own code.
const native = { Request: globalThis.Request, Response: globalThis.Response };
getRequestListener(() => undefined);
export const { Request, Response } = globalThis;
for (const [name, value] of Object.entries(native)) Object.defineProperty(globalThis, name, { value });
