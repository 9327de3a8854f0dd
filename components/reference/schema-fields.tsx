import type { ReactNode } from "react";
import type { JsonSchema } from "@/lib/contracts/openapi";

type Schema = JsonSchema | boolean | undefined;

const isSchema = (schema: unknown): schema is JsonSchema =>
  typeof schema === "object" && schema !== null && !Array.isArray(schema);

const choicesOf = (schema: JsonSchema) => schema.anyOf ?? schema.oneOf ?? [];

export const schemaAnchor = (name: string) => `schema-${name}`;

/** Descriptions mark code with backticks, and use no other Markdown. */
export function Prose({ text }: { text: string }) {
  return text.split("`").map((part, index) =>
    index % 2 ? (
      <code key={index} className="font-mono text-xs text-ink">
        {part}
      </code>
    ) : (
      part
    ),
  );
}

export function TypeName({ schema }: { schema: Schema }): ReactNode {
  if (!isSchema(schema)) return "any";
  const name = schema.$ref?.split("/").at(-1);
  if (name)
    return (
      <a className="link" href={`#${schemaAnchor(name)}`}>
        {name}
      </a>
    );
  if (choicesOf(schema).length > 0) {
    return choicesOf(schema).map((choice, index) => (
      <span key={index}>
        {index > 0 && " | "}
        <TypeName schema={choice} />
      </span>
    ));
  }
  if (schema.enum) return schema.enum.join(" | ");
  if (schema.const !== undefined) return JSON.stringify(schema.const);
  if (isSchema(schema.items))
    return (
      <>
        list of <TypeName schema={schema.items} />
      </>
    );
  return schema.format ?? [schema.type ?? "any"].flat().join(" | ");
}

/** The object inside a list or a nullable value, if it is written in place and has no section of its own. */
function innerObject(schema: Schema): JsonSchema | undefined {
  if (!isSchema(schema)) return undefined;
  if (schema.properties) return schema;
  return isSchema(schema.items)
    ? innerObject(schema.items)
    : choicesOf(schema).map(innerObject).find(Boolean);
}

function descriptionOf(schema: Schema): string | undefined {
  return isSchema(schema)
    ? (schema.description ?? choicesOf(schema).map(descriptionOf).find(Boolean))
    : undefined;
}

export function SchemaFields({ schema, isInput }: { schema: Schema; isInput: boolean }) {
  const { properties = {}, required = [] } = innerObject(schema) ?? {};
  if (Object.keys(properties).length === 0) return null;
  return (
    <ul className="flex flex-col gap-2 border-l pl-3">
      {Object.entries(properties).map(([name, field]) => {
        const description = descriptionOf(field);
        return (
          <li key={name} className="flex flex-col gap-1 wrap-anywhere">
            <p className="font-mono text-xs text-muted">
              <span className="mr-2 font-semibold text-ink">{name}</span>
              <TypeName schema={field} />
              {isInput && required.includes(name) && (
                <span className="ml-2 font-sans text-warn">required</span>
              )}
              {!isInput && !required.includes(name) && (
                <span className="ml-2 font-sans">not always present</span>
              )}
            </p>
            {description && (
              <p className="text-muted">
                <Prose text={description} />
              </p>
            )}
            <SchemaFields schema={field} isInput={isInput} />
          </li>
        );
      })}
    </ul>
  );
}
