import { Badge, type Tone } from "@/components/ui/badge";
import type { DescribedOperation, JsonSchema } from "@/lib/contracts/openapi";
import { Prose, SchemaFields, TypeName } from "./schema-fields";

const METHOD_TONES: Record<string, Tone> = {
  get: "neutral",
  post: "accent",
  put: "warn",
  patch: "warn",
  delete: "bad",
};

export interface Listed {
  method: string;
  path: string;
  operation: DescribedOperation;
}

function Part({
  title,
  schema,
  isInput,
}: {
  title: string;
  schema: JsonSchema | undefined;
  isInput: boolean;
}) {
  if (!schema || (schema.properties && Object.keys(schema.properties).length === 0)) return null;
  return (
    <div className="flex flex-col gap-2">
      <h3 className="font-medium">
        {title}
        {!schema.properties && (
          <span className="ml-2 font-mono text-xs font-normal text-muted">
            <TypeName schema={schema} />
          </span>
        )}
      </h3>
      <SchemaFields schema={schema} isInput={isInput} />
    </div>
  );
}

function parametersIn(place: string, { parameters }: DescribedOperation): JsonSchema {
  const found = parameters.filter((parameter) => parameter.in === place);
  return {
    properties: Object.fromEntries(found.map(({ name, schema }) => [name, schema])),
    required: found.filter(({ required }) => required).map(({ name }) => name),
  };
}

export function OperationEntry({ method, path, operation }: Listed) {
  const { operationId, summary, description, requestBody, responses } = operation;
  return (
    <details id={operationId} className="border-b last:border-b-0">
      <summary className="flex cursor-pointer list-none flex-wrap items-center gap-x-3 gap-y-1 px-4 py-2.5 hover:bg-hover">
        <Badge tone={METHOD_TONES[method]} className="w-14 justify-center font-mono uppercase">
          {method}
        </Badge>
        <span className="min-w-0 flex-1 font-mono text-xs font-medium wrap-anywhere">{path}</span>
        <span className="text-muted max-md:w-full">{summary}</span>
      </summary>
      <div className="flex flex-col gap-4 border-t bg-sunken/40 p-4">
        <p className="max-w-prose text-muted">
          <Prose text={description} />
        </p>
        <Part title="Headers" schema={parametersIn("header", operation)} isInput />
        <Part title="Query" schema={parametersIn("query", operation)} isInput />
        <Part title="Body" schema={requestBody?.content["application/json"]?.schema} isInput />
        {Object.entries(responses).flatMap(([status, { content }]) =>
          Object.entries(content).map(([type, { schema }]) => (
            <Part
              key={status}
              title={
                status === "default"
                  ? "Errors"
                  : `Answers ${status}${type === "application/json" ? "" : `, as ${type}`}`
              }
              schema={schema}
              isInput={false}
            />
          )),
        )}
      </div>
    </details>
  );
}
