import { once } from "node:events";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { beforeAll, expect, test } from "vitest";
import { type Outlay, startOutlay } from "../support";

let outlay: Outlay;
beforeAll(async () => {
  outlay = await startOutlay({ cuttable: true });
});

function sendRaw(head: string) {
  const socket = connect(Number(new URL(outlay.url).port), "127.0.0.1");
  socket.write(`${head}\r\nConnection: close\r\n\r\n`);
  return text(socket);
}

test.each(["/api/v1/nothing", "/api/v1", "/v1/nothing"])("%s is a JSON 404", async (path) => {
  const { status, body } = await outlay.http().get(path);
  expect([status, body.error.code]).toEqual([404, "not_found"]);
  expect(body.error.requestId).toMatch(/^req_/);
});

test("a wrong method is a JSON 405 that lists the right ones", async () => {
  const { status, headers, body } = await outlay.http().post("/api/health", {});
  expect([status, body.error.code, headers.get("allow")]).toEqual([405, "method_not_allowed", "GET, HEAD"]);
});

test.each([
  "GET /api/v1/agents/%E0%A4%A HTTP/1.1\r\nHost: localhost",
  "GET /agents/%ff HTTP/1.1\r\nHost: localhost",
  "GET /api/v1/agents/a%00b HTTP/1.1\r\nHost: localhost",
  "OPTIONS * HTTP/1.1\r\nHost: localhost",
  "GET /api/health HTTP/1.1\r\nHost: not a host",
])("%j is a JSON 400", async (head) => {
  expect(await sendRaw(head)).toMatch(/^HTTP\/1.1 400 [^]*"invalid_request"/);
});

test("health follows the database, and the server outlives an outage", async () => {
  const health = async () => (await outlay.http().get("/api/health")).status;
  expect(await health()).toBe(200);
  await outlay.cutDatabase();
  expect(await health()).toBe(503);
  await outlay.restoreDatabase();
  await expect.poll(health).toBe(200);
});

test("SIGTERM lets a payment in flight finish, and ends a long poll", async () => {
  const agent = await outlay.createAgent({ mandate: { requireApprovalAbove: 10 } });
  const queued = (await agent.pay(20)).body;
  const open = async (head: string) => {
    const socket = connect(Number(new URL(outlay.url).port), "127.0.0.1").setEncoding("utf8");
    socket.write(
      `${head}\r\nHost: localhost\r\nAuthorization: Bearer ${agent.key}\r\nExpect: 100-continue\r\n\r\n`,
    );
    // The interim answer shows that the server has the request.
    expect((await once(socket, "data"))[0]).toContain("100 Continue");
    return { socket, answer: text(socket) };
  };
  const body = JSON.stringify({ amount: 1, to: "vendor.example", purpose: "In flight" });
  const payment = await open(
    `POST /api/v1/pay HTTP/1.1\r\nContent-Type: application/json\r\nContent-Length: ${body.length}`,
  );
  const poll = await open(`GET /api/v1/decisions/${queued.id}?wait=60 HTTP/1.1`);

  const stopped = outlay.stop();
  expect(await poll.answer).toMatch(/^HTTP\/1.1 200 [^]*"queued"/);
  payment.socket.write(body);
  expect(await payment.answer).toMatch(/^HTTP\/1.1 200 [^]*Connection: close[^]*"approved"/);
  expect((await stopped).code).toBe(0);
});
