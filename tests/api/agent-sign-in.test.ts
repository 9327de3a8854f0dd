import { beforeAll, expect, test } from "vitest";
import { DAY_MS, MINUTE_MS } from "@/lib/domain/durations";
import { type Outlay, startOutlay } from "../support";
import { connectMcp } from "../support/mcp";

let outlay: Outlay;
beforeAll(async () => {
  outlay = await startOutlay();
});

async function askForCookie(fields = {}, on = outlay) {
  const agent = await on.createAgent(fields);
  const { cookie, url, instructions } = await (await connectMcp(on, agent)).call("outlay_cookie");
  return { agent, cookie, url, instructions, link: new URL(url).searchParams.get("outlay_cookie")! };
}

const withCookie = (value: string) => ({ cookie: `theme=dark; outlay_cookie=${value}` });
const readPage = (value: string, on = outlay) => on.http().get("/agent", withCookie(value));
const cookieIn = (headers: Headers) => /^outlay_cookie=(\w+);/.exec(headers.get("set-cookie")!)![1]!;

test("the link sets a cookie and leads to the same page without the parameter", async () => {
  const { agent, url, link, instructions } = await askForCookie();
  expect(url).toBe(`${outlay.url}/agent?outlay_cookie=${link}`);
  expect(instructions).toContain("outlay_cookie");
  const { status, headers } = await outlay.http().get(`/directory?search=a%20b&outlay_cookie=${link}&x`);
  expect([status, headers.get("location")]).toEqual([303, "/directory?search=a%20b&x"]);
  expect(headers.get("set-cookie")).toMatch(
    /^outlay_cookie=\w+; Max-Age=2592000; Path=\/; HttpOnly; SameSite=Lax$/,
  );
  expect((await readPage(cookieIn(headers))).body).toContain(`Agent ${agent.handle}`);
});

test("the cookie is Secure on https", async () => {
  const secure = await startOutlay({ env: { OUTLAY_URL: "https://outlay.example" } });
  const { url, link } = await askForCookie({}, secure);
  expect(url).toMatch(/^https:\/\/outlay\.example\/agent\?/);
  expect((await secure.http().get(`/agent?outlay_cookie=${link}`)).headers.get("set-cookie")).toContain(
    "; Secure",
  );
});

test("a link works once, even when opened several times at once, and neither value serves as the other", async () => {
  const { cookie, link } = await askForCookie();
  expect((await readPage(link)).status).toBe(401);
  expect((await outlay.http().get(`/agent?outlay_cookie=${cookie}`)).status).toBe(401);
  const opened = await Promise.all([1, 2, 3, 4].map(() => outlay.http().get(`/agent?outlay_cookie=${link}`)));
  expect(opened.map(({ status }) => status).sort()).toEqual([303, 401, 401, 401]);
  expect((await readPage(cookie)).status).toBe(200);
});

test("a link lasts five minutes and a cookie thirty days, across a restart", async () => {
  const own = await startOutlay();
  const { cookie, link } = await askForCookie({}, own);
  await own.advanceClock(5 * MINUTE_MS + 1);
  expect((await own.http().get(`/agent?outlay_cookie=${link}`)).status).toBe(401);
  await own.advanceClock(29 * DAY_MS);
  await own.restart();
  expect((await readPage(cookie, own)).status).toBe(200);
  await own.advanceClock(DAY_MS);
  expect((await readPage(cookie, own)).status).toBe(401);
});

test.each([
  "//elsewhere.example/",
  "///elsewhere.example",
  "/.//elsewhere.example",
  "/%2F/elsewhere.example",
])("a link at %s stays on this site", async (path) => {
  const { link } = await askForCookie();
  const { status, headers } = await outlay.http().get(`${path}?outlay_cookie=${link}`);
  expect([status, new URL(headers.get("location")!, outlay.url).origin]).toEqual([303, outlay.url]);
});

test("values are stored only as hashes, and an agent keeps a bounded number", async () => {
  const { agent, cookie, link } = await askForCookie();
  const stored = () => outlay.sql("SELECT * FROM agent_sessions WHERE agent = $1", [agent.handle]);
  expect(await stored()).toHaveLength(2);
  for (const value of [cookie, link]) expect(JSON.stringify(await stored())).not.toContain(value.slice(-20));

  const mcp = await connectMcp(outlay, agent);
  for (let count = 0; count < 100; count++) await mcp.call("outlay_cookie");
  expect(await stored()).toHaveLength(200);
  expect((await readPage(cookie)).status).toBe(401);
});

test.each([
  ["revoke", 401],
  ["rotate-key", 401],
  ["pause", 200],
])("after %s the page answers %i", async (action, status) => {
  const { agent, cookie, link } = await askForCookie();
  await outlay.admin.post(`/agents/${agent.handle}/${action}`);
  expect((await readPage(cookie)).status).toBe(status);
  expect((await outlay.http().get(`/agent?outlay_cookie=${link}`)).status).toBe(status === 200 ? 303 : 401);
});

test.each(["/agent", "/directory", "/agent?outlay_cookie=", "/api/v1/directory/entries"])(
  "%s without a good cookie is a 401 that names the tool",
  async (path) => {
    for (const headers of [{}, withCookie("nonsense"), withCookie("%00%zz")]) {
      const { status, body } = await outlay.http().get(path, headers);
      expect(status).toBe(401);
      expect(JSON.stringify(body)).toContain(`Call the outlay_cookie tool at ${outlay.url}/mcp`);
    }
  },
);

test("the cookie neither spends nor opens the control room's API", async () => {
  const headers = withCookie((await askForCookie()).cookie);
  for (const path of ["/agents", "/me", "/session", "/decisions", "/directory/settings"])
    expect((await outlay.as().get(path, headers)).status).toBe(401);
  expect((await outlay.as().post("/pay", { amount: 1, to: "x", purpose: "x" }, headers)).status).toBe(401);
});

test("the page shows the agent's own figures and decisions, as text, page by page", async () => {
  const { agent, cookie } = await askForCookie({ mandate: { dailyLimit: "0.0032" }, balance: 5 });
  await (await outlay.createAgent()).pay(1, { purpose: "Someone else's" });
  await agent.pay("0.003", { purpose: "<script>alert(1)</script>", to: '"><b>' });
  const { body, headers } = await readPage(cookie);
  const text = body.replace(/<[^>]+>/g, " ").replace(/\s+/g, " ");
  expect(text).toContain("Left to spend $0.0002 Balance $4.997 Spent today $0.003");
  expect(text).toContain("Daily limit $0.0032");
  expect(text).toContain("&lt;script&gt;alert(1)&lt;/script&gt;");
  expect(body).not.toMatch(/<script|<b>|Someone else/);
  expect(headers.get("content-security-policy")).toContain("default-src 'none'");

  await Promise.all(Array.from({ length: 50 }, () => agent.pay(1)));
  const first = (await readPage(cookie)).body;
  expect(first).not.toContain("alert(1)");
  const older = /href="(\/agent\?cursor=\w+)"/.exec(first)![1]!;
  expect((await outlay.http().get(older, withCookie(cookie))).body).toContain("alert(1)");
  expect((await outlay.http().get("/agent?cursor=x", withCookie(cookie))).status).toBe(400);
});
