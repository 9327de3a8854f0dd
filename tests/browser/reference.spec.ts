import { expect, expectNoSidewaysScroll, test } from "../support/browser";

test("the API reference shows every operation, with no sign-in and no other host", async ({
  page,
  outlay,
}) => {
  const origins = new Set();
  page.on("request", (request) => origins.add(new URL(request.url()).origin));
  await page.setViewportSize({ width: 375, height: 800 });
  await page.goto("/reference");

  const { paths } = (await outlay.as().get("/openapi.json")).body;
  await expect(page.locator("details")).toHaveCount(Object.values(paths).flatMap(Object.keys).length);

  const pay = page.locator("#pay");
  await pay.getByText("Ask to spend").click();
  await expect(pay.getByText("Idempotency-Key")).toBeVisible();
  await pay.getByRole("link", { name: "Payment" }).click();
  await expect(
    page.getByRole("region", { name: "Payment", exact: true }).getByText("purpose"),
  ).toBeInViewport();

  await expectNoSidewaysScroll(page);
  expect([...origins]).toEqual([outlay.url]);
});
