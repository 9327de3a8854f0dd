import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Validator } from "@seriousme/openapi-schema-validator";
import { beforeAll, expect, test } from "vitest";
import { projectRoot, startOutlay } from "../support";
import { checkAgainstOpenApi } from "../support/openapi";

/** These speak another protocol or format, and docs/ describes each. */
const OUTSIDE_THE_DOCUMENT = ["/SKILL.md", "/agent", "/api/health", "/gateway/{...path}", "/mcp", "/metrics"];

let outlay;
let document;
beforeAll(async () => {
  outlay = await startOutlay();
  document = (await outlay.as().get("/openapi.json")).body;
});

test("the document is valid OpenAPI 3.1, and its references resolve", async () => {
  const validator = new Validator();
  expect(await validator.validate(structuredClone(document))).toEqual({ valid: true });
  expect(validator.version).toBe("3.1");
  expect(() => validator.resolveRefs()).not.toThrow();
});

test("it has every route, and no other", () => {
  const app = join(projectRoot, "app");
  const served = readdirSync(app, { recursive: true })
    .filter((file) => file.endsWith("/route.ts"))
    .flatMap((file) => {
      const path = `/${file.replace("/route.ts", "").replaceAll("[", "{").replaceAll("]", "}")}`;
      const methods = readFileSync(join(app, file), "utf8").matchAll(
        /^export .*?\b(GET|POST|PUT|PATCH|DELETE)\b/gm,
      );
      return OUTSIDE_THE_DOCUMENT.includes(path) ? [] : [...methods].map(([, method]) => `${method} ${path}`);
    });
  const described = Object.entries(document.paths).flatMap(([path, methods]) =>
    Object.keys(methods).map((method) => `${method.toUpperCase()} ${path}`),
  );
  expect(served.sort()).toEqual(described.sort());
});

// The test client makes this check on every answer in the suite.
test("an answer that differs from the document is caught", async () => {
  const { status, body } = await (await outlay.createAgent()).pay(1);
  const check = (answer) => () => checkAgainstOpenApi("POST", "/api/v1/pay", answer);

  expect(check({ status, body })).not.toThrow();
  expect(check({ status, body: { ...body, amount: 1 } })).toThrow("#/amount");
  expect(check({ status: 201, body })).toThrow("no 201");
  expect(check({ status: 409, body })).toThrow("unlike the OpenAPI document");
});
