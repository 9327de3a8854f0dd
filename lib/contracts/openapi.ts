import { z } from "zod";
import { errorSchema } from "./errors";
import type { Access, Operation, RequestHeader } from "./operation";
import { operations } from "./operations";

export type JsonSchema = z.core.JSONSchema.BaseSchema;
export type OpenApiDocument = ReturnType<typeof openApiDocument>;
export type DescribedOperation = { operationId: string } & ReturnType<typeof describe>;

type Convert = (schema: z.ZodType, io: "input" | "output") => JsonSchema;

const API_VERSION = "1";

const HEADERS: Record<RequestHeader, string> = {
  "Idempotency-Key": "Makes a retry safe: the same key and body change nothing twice.",
  "Outlay-Run-Id": "The run, as an alternative to naming it in the body.",
  "If-Match": "The mandate version that this edit is based on.",
};

const CALLERS: Record<Access, string> = {
  viewer: "any signed-in user or an admin key",
  reviewer: "a reviewer, an admin or an admin key",
  admin: "an admin or an admin key",
  user: "any signed-in user",
  agent: "an agent",
  merchant: "a merchant",
  anyone: "anyone",
};

export function openApiDocument(serverUrl: string) {
  const schemas: Record<string, JsonSchema> = {};

  // zod puts a schema with an id under its own $defs. OpenAPI keeps them all in one place.
  const convert: Convert = (schema, io) => {
    const converted = z.toJSONSchema(z.object({ schema }), {
      io,
      unrepresentable: "any",
      override: leaveRoomForNewFields,
    });
    const { properties, $defs } = JSON.parse(
      JSON.stringify(converted).replaceAll('"#/$defs/', '"#/components/schemas/'),
    ) as { properties: { schema: JsonSchema }; $defs?: object };
    Object.assign(schemas, $defs);
    return properties.schema;
  };

  const paths: Record<string, Record<string, DescribedOperation>> = {};
  for (const [operationId, operation] of operations) {
    (paths[operation.path] ??= {})[operation.method.toLowerCase()] = {
      operationId,
      ...describe(operation, convert),
    };
  }
  return {
    openapi: "3.1.0",
    info: {
      title: "Outlay",
      version: API_VERSION,
      description: "Agents ask before they spend. Answers may gain fields and codes in any release.",
      license: { name: "MIT", identifier: "MIT" },
    },
    servers: [{ url: serverUrl }],
    security: [{ key: [] }],
    paths,
    components: { schemas, securitySchemes: { key: { type: "http", scheme: "bearer" } } },
  };
}

/** A client generated from today's document must still accept an answer that has gained a field. */
function leaveRoomForNewFields({
  zodSchema,
  jsonSchema,
}: {
  zodSchema: z.core.$ZodTypes;
  jsonSchema: JsonSchema;
}) {
  const { def } = zodSchema._zod;
  if (def.type === "object" && !def.catchall) delete jsonSchema.additionalProperties;
}

function describe(operation: Operation, convert: Convert) {
  const { tag, summary, description, who, body, status = 200, response, refusal } = operation;
  const content = (schema: JsonSchema, type = "application/json") => ({ [type]: { schema } });
  return {
    tags: [tag],
    summary,
    description: [description, `For ${who.map((access) => CALLERS[access]).join(", or ")}.`]
      .filter(Boolean)
      .join("\n\n"),
    ...(who.includes("anyone") && { security: [] }),
    parameters: parametersOf(operation, convert),
    ...(body && {
      requestBody: { required: !body.safeParse({}).success, content: content(convert(body, "input")) },
    }),
    responses: {
      [status]: {
        description: "Done.",
        content: content(convert(response, "output"), operation.contentType),
      },
      ...(refusal && { 402: { description: "Not paid.", content: content(convert(refusal, "output")) } }),
      default: { description: "An error.", content: content(convert(errorSchema, "output")) },
    },
  };
}

function parametersOf({ path, query, headers = [] }: Operation, convert: Convert) {
  const text: JsonSchema = { type: "string" };
  const { properties = {}, required = [] } = query ? convert(query, "input") : {};
  return [
    ...[...path.matchAll(/{(\w+)}/g)].map(([, name = ""]) => ({
      name,
      in: "path",
      required: true,
      schema: text,
    })),
    ...Object.entries(properties).map(([name, schema]) => ({
      name,
      in: "query",
      required: required.includes(name),
      schema,
    })),
    ...headers.map((name) => ({
      name,
      in: "header",
      required: false,
      schema: { ...text, description: HEADERS[name] },
    })),
  ];
}
