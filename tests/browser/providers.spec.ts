import { signInAs } from "../support";
import { expect, expectAccessible, expectNoSidewaysScroll, test, visit } from "../support/browser";
import { createModelAgent, startModel, useAsProviders, VENDOR_KEY } from "../support/model";

test("an admin stores a key, prices a model, sees its call in the ledger, and deletes both", async ({
  page,
  outlay,
}) => {
  const model = await startModel(() => ({ usage: { input: 120, cached: 20, output: 1500 } }));
  const agent = await createModelAgent(outlay);
  const chat = () => agent.openai.chat.completions.create({ model: "meta/llama-4", messages: [] });
  const card = page.getByRole("region", { name: "OpenAI" });
  const dialog = page.getByRole("dialog");
  const choose = async (subject: string, name: string) => {
    await card.getByRole("button", { name: `More for ${subject}` }).click();
    await page.getByRole("menuitem", { name }).click();
  };
  await signInAs(page, outlay, "admin");
  await visit(page, "/settings/providers");

  await test.step("a wrong address is explained, and the key that was typed stays", async () => {
    await card.getByRole("button", { name: "Add key" }).click();
    await dialog.getByLabel("API key").fill(VENDOR_KEY);
    await dialog.getByLabel("Base URL").fill("models.example.com");
    await dialog.getByRole("button", { name: "Save key" }).click();
    await expect(dialog.getByLabel("Base URL")).toHaveAccessibleDescription(/must start with http/);
    await expectAccessible(page);

    await dialog.getByLabel("Base URL").fill(`${model.url}/v1`);
    await dialog.getByRole("button", { name: "Save key" }).click();
    await expect(card).toContainText("••••wxyz");
    await expect(card).toContainText(`OPENAI_BASE_URL=${outlay.url}/gateway/openai/v1`);
    expect(await page.content()).not.toContain(VENDOR_KEY);
  });

  await test.step("an unknown model works once it has a price", async () => {
    await expect(chat()).rejects.toMatchObject({ code: "model_not_priced" });
    await card.getByRole("button", { name: "Set a price" }).click();
    await dialog.getByRole("button", { name: "Save price" }).click();
    await expect(dialog.getByLabel("Model")).toHaveAccessibleDescription("Name the model.");
    await dialog.getByLabel("Model").fill("meta/llama-4");
    await dialog.getByLabel("Input", { exact: true }).fill("$1");
    await dialog.getByLabel("Output").fill("9");
    await dialog.getByLabel("Context window").fill("128,000");
    await dialog.getByRole("button", { name: "Save price" }).click();

    await choose("meta/llama-4", "Edit");
    await dialog.getByLabel("Output").fill("2,50");
    await dialog.getByRole("button", { name: "Save price" }).click();
    await expect(card.getByRole("row", { name: "meta/llama-4" })).toContainText(/\$1\.00.*\$2\.50.*128,000/);
    await chat();
  });

  await test.step("the ledger shows the model and its tokens", async () => {
    await visit(page, "/ledger");
    await expect(page.getByRole("row", { name: "meta/llama-4 · 120 in, 1,500 out" })).toContainText(
      "$0.00387",
    );
    await visit(page, `/decisions/${(await agent.lastCall()).id}`);
    await expect(page.getByRole("region", { name: "Details" })).toContainText("Of those, cached20");
  });

  await visit(page, "/settings/providers");
  await choose("meta/llama-4", "Delete");
  await page.getByRole("button", { name: "Delete price" }).click();
  await expect(card).toContainText("any other model is refused");
  await choose("OpenAI", "Delete key");
  await page.getByRole("button", { name: "Delete key" }).click();
  await expect(card).toContainText("No key yet");
  await expect(chat()).rejects.toThrow("Outlay has no openai key");
});

test("a viewer on a phone reads the set-up and can change nothing", async ({ page, outlay }) => {
  await useAsProviders(outlay, await startModel());
  await outlay.admin.put("/providers/anthropic/prices/house-model", { input: 3, output: 15 });
  await page.setViewportSize({ width: 375, height: 800 });
  await signInAs(page, outlay, "viewer");
  await visit(page, "/settings/providers");

  await expect(page.getByRole("table", { name: "Anthropic price overrides" })).toContainText("$15.00");
  await expect(page.getByRole("button", { name: /key|price|More for/ })).toHaveCount(0);
  await expectNoSidewaysScroll(page);

  await signInAs(page, outlay, "admin");
  await visit(page, "/settings/providers");
  await expect(page.getByRole("link", { name: "Providers" })).toBeInViewport({ ratio: 0.99 });
});
