// A page's snippets in one language run in order, as one program, against the built server.
import { beforeAll, describe, expect, test } from "vitest";
import { type Outlay, startOutlay } from "../../support";
import { PYTHON_PAGES } from "./python-pages";
import { PAGES, readSnippets } from "./read-snippets";
import { setScene } from "./scene";
import { SHELL_PAGES } from "./shell-pages";
import { TYPESCRIPT_PAGES } from "./typescript-pages";

let outlay: Outlay;
beforeAll(async () => {
  outlay = await startOutlay();
});

describe.each([
  ["sh", SHELL_PAGES],
  ["ts", TYPESCRIPT_PAGES],
  ["python", PYTHON_PAGES],
] as const)("%s", (language, tests) => {
  test("every page with a snippet has a test", () => {
    const pages = PAGES.filter((page) => readSnippets(page).some((snippet) => snippet.language === language));
    expect(Object.keys(tests).sort()).toEqual(pages.sort());
  });

  test.each(Object.keys(tests))("the snippets in %s work", async (page) => {
    await tests[page](await setScene(outlay, page, language));
  });
});
