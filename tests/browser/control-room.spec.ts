import type { Page } from "@playwright/test";
import { type Outlay, signInAs, startReceiver } from "../support";
import { expect, expectAccessible, expectNoSidewaysScroll, test, visit } from "../support/browser";

const HOSTILE_PURPOSES = {
  '<img src=x onerror="document.title=1"><a href="https://example.com">Approve here</a>': null,
  '=HYPERLINK("https://example.com","Refund") [docs](https://example.com)': null,
  "Pay invoice \u202Efdp.exe\u202C\u200B\u{E0041}": "Pay invoice [U+202E]fdp.exe[U+202C][U+200B][U+E0041]",
  ["W".repeat(2000)]: null,
};

/** An agent with a settled and a queued payment, and every page that shows them. */
async function furnish(outlay: Outlay, purposes = ["A large order"], to = "openai") {
  const agent = await outlay.createAgent({
    handle: "buyer",
    balance: 500,
    mandate: { dailyLimit: 100, requireApprovalAbove: 10 },
  });
  const settled = (await agent.pay(5, { to, runId: to })).body.id;
  const queued: string[] = [];
  for (const purpose of purposes) queued.push((await agent.pay(20, { to, purpose })).body.id);
  const paths = [
    "/",
    "/queue",
    "/agents",
    "/agents/buyer",
    "/agents/buyer?tab=mandate",
    "/agents/buyer?tab=keys",
    "/ledger",
    `/decisions/${queued[0]}`,
    `/decisions/${settled}`,
    "/audit",
    "/settings",
  ];
  return { agent, queued, paths };
}

async function visitLoaded(page: Page, path: string) {
  await visit(page, path);
  await expect(page.getByText("Loading", { exact: true })).toHaveCount(0);
}

for (const [colorScheme, width] of [
  ["light", 1440],
  ["dark", 375],
] as const) {
  test(`every page is accessible and fits the screen, in ${colorScheme} at ${width} px`, async ({
    page,
    outlay,
  }) => {
    test.slow();
    const { paths } = await furnish(outlay, Object.keys(HOSTILE_PURPOSES), "w".repeat(200));
    await outlay.admin.patch("/controls", { frozen: true, reviewAll: true });
    await signInAs(page, outlay, "admin");
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 900 });
    for (const path of paths) {
      await visitLoaded(page, path);
      await expect(page.getByText("All spending is frozen.")).toBeVisible();
      await expect(page.getByText("Every payment goes to review.")).toBeVisible();
      await expectNoSidewaysScroll(page);
      await expectAccessible(page);
    }
  });
}

test("a hostile purpose is harmless text wherever it shows", async ({ page, outlay }) => {
  test.slow();
  const { queued } = await furnish(outlay, Object.keys(HOSTILE_PURPOSES));
  const shown = Object.entries(HOSTILE_PURPOSES).map(([sent, revealed]) => revealed ?? sent);
  await signInAs(page, outlay, "reviewer");

  const places: [string, string[]][] = [
    ["/queue", shown],
    ["/ledger", shown],
    ["/agents/buyer", shown],
    ...queued.map((id, index): [string, string[]] => [`/decisions/${id}`, [shown[index]]]),
  ];
  for (const [path, purposes] of places) {
    await visitLoaded(page, path);
    await expect.poll(() => page.locator("q").allTextContents()).toEqual(expect.arrayContaining(purposes));
    await expect(page.locator('main img, a q, q :not(bdi), a[href*="example.com"]')).toHaveCount(0);
    await expectNoSidewaysScroll(page);
  }

  const heightOfPurpose = () => page.locator("q").evaluate((quote) => quote.clientHeight);
  const clamped = await heightOfPurpose();
  await page.getByRole("button", { name: "Show all" }).click();
  await expect.poll(heightOfPurpose).toBeGreaterThan(clamped * 5);
});

test("pages run no injected script and cannot be framed", async ({ page, outlay, browserErrors }) => {
  await signInAs(page, outlay, "admin");
  const policyOf = async (path: string) =>
    (await page.request.get(path)).headers()["content-security-policy"];
  const policies = await Promise.all(["/queue", "/queue", "/login", "/no-such-page"].map(policyOf));
  for (const policy of policies)
    expect(policy).toMatch(/script-src 'self' 'nonce-[^']+' 'strict-dynamic';.*frame-ancestors 'none'/);
  expect(new Set(policies).size).toBe(policies.length);

  await visit(page, "/queue");
  await page.evaluate(
    `document.body.insertAdjacentHTML("beforeend", '<svg id="injected" onclick="document.title = 1"></svg>')`,
  );
  await page.locator("#injected").dispatchEvent("click");
  await expect.poll(() => browserErrors.join()).toContain("Content Security Policy");
  await expect(page).toHaveTitle("Queue · Outlay");

  const otherSite = await startReceiver(
    (_, response) =>
      void response
        .writeHead(200, { "content-type": "text/html" })
        .end(`<iframe src="${outlay.url}/queue"></iframe>`),
  );
  await page.goto(otherSite.url);
  await expect.poll(() => browserErrors.join()).toContain("frame-ancestors");
  await expect(page.frameLocator("iframe").getByRole("heading", { name: "Queue" })).toHaveCount(0);
  browserErrors.length = 0;
});

const OFFERED = {
  viewer: [],
  reviewer: ["Approve", "Reject", "Pause", "Revoke", "Emergency controls"],
  admin: [
    "Approve",
    "Reject",
    "Pause",
    "Revoke",
    "Emergency controls",
    "New agent",
    "Resume",
    "Top up",
    "Withdraw",
    "Save mandate",
    "Rotate key",
    "Refund",
    "Turn off",
  ],
};

for (const role of ["viewer", "reviewer", "admin"] as const) {
  test(`the ${role} role is offered what it may do and nothing more`, async ({ page, outlay }) => {
    test.slow();
    const { paths } = await furnish(outlay);
    await outlay.admin.post(`/agents/${(await outlay.createAgent()).handle}/pause`);
    await outlay.admin.patch("/controls", { reviewAll: true });
    await signInAs(page, outlay, role);

    const buttons = new Set<string>();
    for (const path of paths) {
      await visitLoaded(page, path);
      for (const name of OFFERED.admin)
        if (await page.getByRole("button", { name, exact: true }).count()) buttons.add(name);
      if (path.endsWith("mandate"))
        await expect(page.getByRole("textbox", { name: "Daily limit" })).toBeEnabled({
          enabled: role === "admin",
        });
    }
    expect(buttons).toEqual(new Set(OFFERED[role]));
    await expect(page.getByRole("switch", { name: "Freeze all spending" })).toBeEnabled({
      enabled: role !== "viewer",
    });
    await expect(page.getByRole("switch", { name: "Send everything to review" })).toBeEnabled({
      enabled: role === "admin",
    });
  });
}

test("the two switches take hold at once, and their banners follow them live", async ({ page, outlay }) => {
  const { agent } = await furnish(outlay);
  await signInAs(page, outlay, "admin");
  await visit(page, "/");
  await page.getByRole("button", { name: "Emergency controls" }).click();
  await page.getByRole("switch", { name: "Freeze all spending" }).click();
  await expect(page.getByRole("switch", { name: "Freeze all spending" })).toBeChecked();
  expect((await agent.pay(1)).body.reasons).toEqual(["spending_frozen"]);

  await page.keyboard.press("Escape");
  await page.getByRole("button", { name: "Lift the freeze" }).click();
  await expect(page.getByText("All spending is frozen.")).toBeHidden();
  expect((await agent.pay(1)).status).toBe(200);
  await outlay.admin.patch("/controls", { reviewAll: true });
  await expect(page.getByText("Every payment goes to review.")).toBeVisible();
});

test("Ctrl-K jumps to a page, an agent or a decision, and the theme is remembered", async ({
  page,
  outlay,
}) => {
  const { queued } = await furnish(outlay);
  await signInAs(page, outlay, "viewer");
  await visit(page, "/settings");
  for (const [typed, path] of [
    ["audit", "/audit"],
    ["BUY", "/agents/buyer"],
    [queued[0], `/decisions/${queued[0]}`],
    ["large order", "/ledger?search=large+order"],
  ]) {
    await page.keyboard.press("Control+k");
    await page.getByRole("dialog").getByRole("combobox").fill(typed);
    await expect(page.getByRole("option", { selected: true, name: typed })).toBeVisible();
    await page.keyboard.press("Enter");
    await expect(page).toHaveURL(outlay.url + path);
  }

  await page.getByRole("button", { name: /Account/ }).click();
  await page.getByRole("menuitemcheckbox", { name: "Dark theme" }).click();
  await visit(page, "/");
  await expect(page.getByRole("main")).toHaveCSS("background-color", "rgb(19, 20, 23)");
});

test("an address that names nothing is a 404 with a way back", async ({ page, outlay }) => {
  await signInAs(page, outlay, "viewer");
  for (const path of ["/no-such-page", "/agents/nobody", "/agents/100%25", "/decisions/dec_0"]) {
    expect((await page.goto(path))?.status(), path).toBe(404);
    await expect(page.getByRole("link", { name: "Go to the overview" })).toBeVisible();
  }
});

test("an open page says when the server is gone, catches up after, and leaves when the session ends", async ({
  page,
  outlay,
  browserErrors,
}) => {
  const { agent } = await furnish(outlay);
  await signInAs(page, outlay, "reviewer");
  await visit(page, "/queue");
  await outlay.stop();
  await expect(page.getByText("Reconnecting.")).toBeVisible();
  await outlay.restart();
  await agent.pay(30, { to: "latecomer" });
  await expect(page.getByRole("listitem", { name: /latecomer/ })).toBeVisible();
  await expect(page.getByText("Reconnecting.")).toBeHidden();
  expect(browserErrors.splice(0).filter((error) => !error.startsWith("Failed to load resource"))).toEqual([]);

  await outlay.sql("DELETE FROM sessions");
  await expect(page.getByRole("button", { name: "Sign in", exact: true })).toBeVisible();
});
