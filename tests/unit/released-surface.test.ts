import { expect, test } from "vitest";
import { openApiDocument } from "@/lib/contracts/openapi";
import { listReleases, readRecord } from "../releases/records";
import { apiSurface, breaksBetween, currentSurface } from "../releases/surface";

test("a program written against any release still finds all that it used", () => {
  const current = currentSurface();
  for (const release of listReleases()) {
    expect(breaksBetween(readRecord(release, "surface.json"), current), release).toEqual([]);
  }
});

const document = openApiDocument("/");
const text = { type: "string" };

function breaksAfter(change) {
  const changed = structuredClone(document);
  change(changed.components.schemas, changed.paths);
  return breaksBetween(apiSurface(document), apiSurface(changed));
}

test.each([
  ["a route is removed", (_, paths) => delete paths["/v1/pay"], "POST /v1/pay"],
  ["an answer loses a field", ({ Decision }) => delete Decision.properties.purpose, "Decision.purpose"],
  [
    "an answer's field may be null",
    ({ Decision }) => (Decision.properties.id.type = ["string", "null"]),
    "Decision.id",
  ],
  ["a code is removed", ({ Detail }) => Detail.properties.code.enum.pop(), "Detail.code"],
  [
    "an input takes fewer types",
    ({ Payment }) => (Payment.properties.amount = text),
    "Payment.amount takes number",
  ],
  [
    "an input becomes required",
    ({ Payment }) => Payment.required.push("runId"),
    "Now required: Payment.runId",
  ],
])("it is a break when %s", (_, change, named) => {
  expect(breaksAfter(change).join("\n")).toContain(named);
});

test("additions are no break", () => {
  const breaks = breaksAfter(({ Decision, Detail, Payment }, paths) => {
    Decision.properties.colour = text;
    Detail.properties.code.enum.push("another_reason");
    Payment.properties.invoice = { type: "object", properties: { number: text }, required: ["number"] };
    Payment.required.pop();
    paths["/v2/pay"] = paths["/v1/pay"];
  });
  expect(breaks).toEqual([]);
});
