import Link from "next/link";
import { Card, CardBody } from "@/components/ui/card";
import { Logo } from "@/components/ui/logo";
import type { OpenApiDocument } from "@/lib/contracts/openapi";
import { type Listed, OperationEntry } from "./operation-entry";
import { Prose, schemaAnchor, SchemaFields } from "./schema-fields";

const sectionAnchor = (title: string) => title.toLowerCase().replaceAll(" ", "-");

function groupByTag({ paths }: OpenApiDocument): Map<string, Listed[]> {
  const groups = new Map<string, Listed[]>();
  for (const [path, methods] of Object.entries(paths)) {
    for (const [method, operation] of Object.entries(methods)) {
      for (const tag of operation.tags)
        groups.set(tag, [...(groups.get(tag) ?? []), { method, path, operation }]);
    }
  }
  return groups;
}

export function ReferenceScreen({ document }: { document: OpenApiDocument }) {
  const groups = groupByTag(document);
  const schemas = Object.entries(document.components.schemas).sort(([a], [b]) => a.localeCompare(b));
  const requestSchemas = JSON.stringify(
    [...groups.values()].flat().map(({ operation }) => operation.requestBody),
  );

  return (
    <div className="mx-auto flex max-w-6xl gap-x-10 gap-y-5 px-4 py-6 max-lg:flex-col lg:px-8">
      <nav
        aria-label="Sections"
        className="flex shrink-0 flex-col gap-4 lg:sticky lg:top-6 lg:w-44 lg:self-start"
      >
        <Link href="/" prefetch={false}>
          <Logo />
        </Link>
        <ul className="flex flex-wrap gap-x-4 lg:flex-col">
          {[...groups.keys(), "Objects"].map((title) => (
            <li key={title}>
              <a href={`#${sectionAnchor(title)}`} className="block py-1 text-muted hover:text-ink">
                {title}
              </a>
            </li>
          ))}
        </ul>
      </nav>

      <main className="flex min-w-0 flex-1 flex-col gap-5">
        <header className="flex flex-col gap-1">
          <h1 className="text-xl font-semibold tracking-tight">API reference</h1>
          <p className="max-w-prose text-muted">
            <Prose text={`${document.info.description} Send a key as \`Authorization: Bearer KEY\`.`} /> This
            page is made from the{" "}
            <a className="link" href="/api/v1/openapi.json">
              OpenAPI document
            </a>
            .
          </p>
        </header>
        {[...groups].map(([tag, listed]) => (
          <Card key={tag} id={sectionAnchor(tag)} title={tag} className="scroll-mt-6">
            {listed.map((entry) => (
              <OperationEntry key={entry.operation.operationId} {...entry} />
            ))}
          </Card>
        ))}
        <h2 id="objects" className="mt-4 scroll-mt-6 text-lg font-semibold tracking-tight">
          Objects
        </h2>
        {schemas.map(([name, schema]) => (
          <Card
            key={name}
            id={schemaAnchor(name)}
            title={name}
            description={schema.description}
            className="scroll-mt-6"
          >
            <CardBody>
              <SchemaFields schema={schema} isInput={requestSchemas.includes(`/${name}"`)} />
            </CardBody>
          </Card>
        ))}
      </main>
    </div>
  );
}
