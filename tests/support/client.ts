import { checkAgainstOpenApi } from "./openapi";

type Headers = Record<string, string>;

/**
 * A JSON client. A string or bytes are sent as they are, and any other body is serialised.
 * It throws on an answer that the OpenAPI document does not describe.
 */
export function createClient(baseUrl: string, key?: string, everyRequest: Headers = {}) {
  async function send(method: string, path: string, body?: unknown, headers: Headers = {}) {
    const isRaw = typeof body === "string" || body instanceof Uint8Array;
    const sent = new globalThis.Headers(key ? { authorization: `Bearer ${key}` } : {});
    if (body !== undefined) sent.set("content-type", "application/json");
    for (const [name, value] of Object.entries({ ...everyRequest, ...headers })) sent.set(name, value);

    const response = await fetch(baseUrl + path, {
      method,
      headers: sent,
      body: isRaw ? (body as BodyInit) : JSON.stringify(body),
      redirect: "manual",
    });
    const text = await response.text();
    const isJson = text !== "" && response.headers.get("content-type")?.includes("json");
    const answer = {
      status: response.status,
      headers: response.headers,
      body: isJson ? JSON.parse(text) : text,
    };
    if (isJson) checkAgainstOpenApi(method, new URL(baseUrl + path).pathname, answer);
    return answer;
  }

  return {
    get: (path: string, headers?: Headers) => send("GET", path, undefined, headers),
    delete: (path: string, headers?: Headers) => send("DELETE", path, undefined, headers),
    post: (path: string, body?: unknown, headers?: Headers) => send("POST", path, body, headers),
    patch: (path: string, body?: unknown, headers?: Headers) => send("PATCH", path, body, headers),
    put: (path: string, body?: unknown, headers?: Headers) => send("PUT", path, body, headers),
  };
}

export type Client = ReturnType<typeof createClient>;
