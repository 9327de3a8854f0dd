import { expect } from "vitest";
import { startMixedSeller } from "../../support/sellers";
import type { PageTests } from "./scene";

const before = `
  from types import SimpleNamespace
  def search(): print("Searched")
  def render(): return SimpleNamespace(cost="1.25", url="report.pdf")`;

export const PYTHON_PAGES: PageTests = {
  async "sdk/python/README.md"({ run }) {
    expect(await run({ before })).toBe("Searched\n");
  },

  async "docs/python.md"({ run, paid }) {
    expect(await run({ before })).toBe("Searched\n");
    expect(await paid()).toEqual(["0.30 to serpapi", "1.25 to render-farm"]);
  },

  async "docs/x402.md"({ outlay, run, paid }) {
    await run({ standIns: { "https://api.example.com": await startMixedSeller(outlay) } });
    expect(await paid()).toEqual([expect.stringMatching(/^0\.25 to merchant:/)]);
  },
};
