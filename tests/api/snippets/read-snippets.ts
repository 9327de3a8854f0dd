import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { projectRoot } from "../../support";

export type Language = "sh" | "ts" | "python";

const LANGUAGES = {
  sh: "sh",
  bash: "sh",
  ts: "ts",
  typescript: "ts",
  js: "ts",
  python: "python",
  py: "python",
};
/** These describe machines and proxies that a test does not have. */
const UNRUN_PAGES = ["docs/deployment.md", "docs/performance.md", "docs/scaling.md"];
/** Other shell blocks install or start something, or only set variables. */
const CALLS_THE_API = /^(curl|outlay agents|outlay call) /;

export const PAGES = [
  "README.md",
  "sdk/python/README.md",
  "sdk/typescript/README.md",
  ...readdirSync(join(projectRoot, "docs")).map((name) => `docs/${name}`),
].filter((page) => page.endsWith(".md") && !UNRUN_PAGES.includes(page));

/** A page's code blocks that can be run, in order. */
export function readSnippets(page: string): { language: Language; code: string }[] {
  return [...readFileSync(join(projectRoot, page), "utf8").matchAll(/^ *```(\w*)\n([^]*?)^ *```/gm)]
    .map(([, tag, code]) => ({ language: LANGUAGES[tag], code }))
    .filter(({ language, code }) => (language === "sh" ? CALLS_THE_API.test(code) : language));
}
