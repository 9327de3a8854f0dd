import { Validator } from "@cfworker/json-schema";
import { openApiDocument } from "../../lib/contracts/openapi";

const { paths, components } = openApiDocument("/");
const validators = new Map<object, Validator>();

/** Literal paths come first, so that /decisions/export is not taken for an id. */
const templates = Object.keys(paths)
  .sort((a, b) => a.split("{").length - b.split("{").length)
  .map((path) => ({ path, pattern: new RegExp(`^${path.replace(/{\w+}/g, "[^/]+")}$`) }));

export function checkAgainstOpenApi(method: string, path: string, answer: { status: number; body: unknown }) {
  const template = templates.find(({ pattern }) => pattern.test(path));
  const responses = template && paths[template.path]?.[method.toLowerCase()]?.responses;
  // The gateway answers in each vendor's own format.
  if (!responses || path.startsWith("/gateway/")) return;

  const described = responses[answer.status] ?? (answer.status >= 400 ? responses.default : undefined);
  if (!described)
    throw new Error(`The OpenAPI document has no ${answer.status} for ${method} ${template.path}.`);
  const schema = described.content["application/json"]?.schema;
  if (!schema) return;

  if (!validators.has(schema)) {
    const $defs = components.schemas;
    const whole = JSON.stringify({ ...schema, $defs }).replaceAll("#/components/schemas/", "#/$defs/");
    validators.set(schema, new Validator(JSON.parse(whole), "2020-12"));
  }
  const fault = validators.get(schema)?.validate(answer.body).errors.at(-1);
  if (fault) {
    const where = `${method} ${template.path} answered ${answer.status} with ${fault.instanceLocation}`;
    throw new Error(`${where} unlike the OpenAPI document: ${fault.error}`);
  }
}
