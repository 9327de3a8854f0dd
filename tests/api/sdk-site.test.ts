import { Client, InMemoryTransport } from "@modelcontextprotocol/client";
import { McpServer } from "@modelcontextprotocol/server";
import { UsageError } from "@outlay/sdk";
import { payingMcpClient } from "@outlay/sdk/paying";
import { OutlayMerchant } from "@outlay/sdk/selling";
import { AgentSite, type CookieGrant, SiteUnavailableError } from "@outlay/sdk/site";
import express from "express";
import { beforeAll, describe, expect, test } from "vitest";
import { onCleanup, type Outlay, startOutlay } from "../support";
import { connectMcp } from "../support/mcp";
import { createMerchant, serve } from "../support/merchants";
import { agentSdk } from "../support/sdk";

const SITE = "https://notes.example";
const info = { name: "notes", version: "1.0.0" };

let outlay: Outlay;
beforeAll(async () => {
  outlay = await startOutlay();
});

async function openSite() {
  const shop = await createMerchant(outlay);
  const merchant = new OutlayMerchant(shop.sdk);
  const site = new AgentSite(merchant, { name: "notes", url: `${SITE}/home?tab=1` });

  const agent = await outlay.createAgent();
  const [near, far] = InMemoryTransport.createLinkedPair();
  await merchant.mcp(site.addCookieTool(new McpServer(info))).connect(far);
  const client = payingMcpClient(agentSdk(outlay, agent.key), new Client(info));
  await client.connect(near);
  onCleanup(() => client.close());
  const grant = (await client.callTool({ name: "notes_cookie" })).structuredContent as unknown as CookieGrant;
  return { shop, site, agent, ...grant, link: new URL(grant.url).searchParams.get("notes_cookie")! };
}

type Send = (target: string, init?: RequestInit) => Promise<Response>;

const SERVERS: Record<string, (site: AgentSite) => Promise<Send>> = {
  async Express(site) {
    const url = await serve(
      express().use(site.bootstrap(), site.guard(), (_, response) => response.send(response.locals.agent)),
    );
    return (target, init) => fetch(url + target, { ...init, redirect: "manual" });
  },
  async "a fetch-style handler"(site) {
    const handler = site.protect((_, agent) => new Response(agent));
    return (target, init) => handler(new Request(SITE + target, init));
  },
};

const carrying = (value: string, headers = {}) => ({
  headers: { cookie: `a=b; notes_cookie=${value}`, ...headers },
});

describe.each(Object.entries(SERVERS))("on %s", (_, serveSite) => {
  test("a link works once, stays on the site, and its session ends with a revoke", async () => {
    const { site, agent, url, link, cookie } = await openSite();
    const send = await serveSite(site);
    expect(url).toBe(`${SITE}/home?tab=1&notes_cookie=${link}`);

    const target = `//elsewhere.example/?tab=1&notes_cookie=${link}`;
    const { status, headers } = await send(target);
    expect([status, headers.get("location")]).toEqual([303, "/elsewhere.example/?tab=1"]);
    const pattern = /^notes_cookie=(\w+); Max-Age=2592000; Path=\/; HttpOnly; SameSite=Lax; Secure$/;
    const redeemed = pattern.exec(headers.get("set-cookie")!)![1]!;
    expect((await send(target)).status).toBe(401);

    for (const value of [cookie, redeemed])
      expect(await (await send("/", carrying(value))).text()).toBe(agent.handle);
    await outlay.admin.post(`/agents/${agent.handle}/revoke`);
    for (const value of [cookie, redeemed]) expect((await send("/", carrying(value))).status).toBe(401);
  });

  test("any other cookie gets a 401 that names the tool, and another site's form a 403", async () => {
    const [{ site, agent, link, cookie }, other] = [await openSite(), await openSite()];
    const send = await serveSite(site);
    const forOutlay = (await (await connectMcp(outlay, agent)).call("outlay_cookie")).cookie;
    for (const value of ["", "%00", "x".repeat(500), link, other.cookie, forOutlay]) {
      const refusal = await send("/", carrying(value));
      expect(refusal.status).toBe(401);
      expect(await refusal.text()).toContain(`Call the notes_cookie tool at ${SITE}/mcp`);
    }
    expect((await send(`/?notes_cookie=${other.link}`)).status).toBe(401);

    const postFrom = async (origin: string) =>
      (await send("/", { method: "POST", ...carrying(cookie, { origin }) })).status;
    expect([await postFrom(SITE), await postFrom("https://blog.notes.example")]).toEqual([200, 403]);
  });
});

test("a merchant cannot turn its visitor's session into one at Outlay, nor use another's token", async () => {
  const { agent, cookie, link, shop } = await openSite();
  expect((await outlay.http().get("/agent", { cookie: `outlay_cookie=${cookie}` })).status).toBe(401);
  expect((await outlay.http().get(`/agent?outlay_cookie=${link}`)).status).toBe(401);
  const token = await (await createMerchant(outlay)).tokenFor(agent);
  expect((await shop.post("/agent-sessions", { token })).body.error.code).toBe("invalid_token");
});

test("nobody is let in while Outlay cannot vouch for them", async () => {
  const { site, shop, cookie } = await openSite();
  await outlay.admin.post(`/merchants/${shop.handle}/rotate-key`);
  expect((await (await SERVERS.Express!(site))("/", carrying(cookie))).status).toBe(503);
  const page = site.protect(() => new Response("secret"));
  await expect(page(new Request(SITE, carrying(cookie)))).rejects.toThrow(SiteUnavailableError);
});

test("a name or address that cannot work is refused at once", () => {
  const merchant = new OutlayMerchant({ apiKey: "key" });
  expect(() => new AgentSite(merchant, { name: "my notes", url: SITE })).toThrow(UsageError);
  expect(() => new AgentSite(merchant, { name: "notes", url: "notes.example" })).toThrow(UsageError);
});
