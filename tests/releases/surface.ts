// What outside programs can rely on, as flat lists of facts, so that two releases are easy to compare.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { COMMANDS } from "../../lib/cli/main";
import { openApiDocument } from "../../lib/contracts/openapi";
import { SETTING_NAMES } from "../../lib/platform/settings";

const SDK = join(import.meta.dirname, "../../sdk");

/** A later release must still offer all of `offers`, and may add to `demands` only inside something new. */
export type Surface = { offers: string[]; demands: string[] };

export function apiSurface({ paths, components }): Surface {
  const offers = new Set<string>();
  const demands = new Set<string>();
  const visited = new Set<string>();

  function walk(schema, place: string, isInput: boolean) {
    const name = schema.$ref?.split("/").at(-1);
    if (name && !visited.has(`${name} ${isInput}`)) {
      visited.add(`${name} ${isInput}`);
      walk(components.schemas[name], name, isInput);
    }
    const choices = schema.anyOf ?? schema.oneOf ?? [schema];
    const types = choices.flatMap((choice) => choice.$ref?.split("/").at(-1) ?? choice.type ?? "any");
    // An input may come to accept more types. An answer that gains one, such as null, breaks its readers.
    if (isInput) for (const type of types) offers.add(`${place} takes ${type}`);
    else offers.add(`${place} is ${[...new Set(types)].sort().join(" or ")}`);

    for (const choice of choices) {
      if (choice !== schema && choice.$ref) walk(choice, place, isInput);
      for (const value of choice.enum ?? []) offers.add(`${place} has the value ${value}`);
      if (choice.items) walk(choice.items, `${place}[]`, isInput);
      for (const [field, inner] of Object.entries(choice.properties ?? {})) {
        walk(inner, `${place}.${field}`, isInput);
        if (!choice.required?.includes(field)) continue;
        if (isInput) demands.add(`${place}.${field}`);
        else offers.add(`${place}.${field} is always there`);
      }
    }
  }

  for (const [path, methods] of Object.entries(paths)) {
    for (const [method, { parameters, requestBody, responses }] of Object.entries(methods)) {
      const route = `${method.toUpperCase()} ${path}`;
      for (const place of ["query", "header"]) {
        const given = parameters.filter((parameter) => parameter.in === place);
        const properties = Object.fromEntries(given.map(({ name, schema }) => [name, schema]));
        const required = given.filter((parameter) => parameter.required).map(({ name }) => name);
        walk({ type: "object", properties, required }, `${route} ${place}`, true);
      }
      walk(requestBody?.content["application/json"].schema ?? { type: "object" }, `${route} body`, true);
      for (const [status, { content }] of Object.entries(responses)) {
        for (const { schema } of Object.values(content)) walk(schema, `${route} ${status}`, false);
      }
    }
  }
  return { offers: [...offers], demands: [...demands] };
}

function sdkExports(): string[] {
  const { exports } = JSON.parse(readFileSync(join(SDK, "typescript/package.json"), "utf8"));
  const entries = Object.keys(exports).filter((entry) => entry !== "./package.json");
  const fileOf = (entry) => join(SDK, "typescript/src", entry, "index.ts");
  const program = ts.createProgram(entries.map(fileOf), {
    module: ts.ModuleKind.NodeNext,
    noLib: true,
    types: [],
  });
  const checker = program.getTypeChecker();

  const isPublic = ({ name, valueDeclaration }) =>
    !name.startsWith("#") &&
    !(
      valueDeclaration &&
      ts.getCombinedModifierFlags(valueDeclaration) & ts.ModifierFlags.NonPublicAccessibilityModifier
    );
  /** A client's methods count, and so do those of the groups inside it, such as `admin.agents`. */
  const membersOf = (type, place: string, levels: number): string[] =>
    levels === 0 || !type.isClassOrInterface()
      ? []
      : type
          .getProperties()
          .filter(isPublic)
          .flatMap((member) => {
            const inner = checker.getTypeOfSymbol(member);
            const name = `${place}.${member.name}`;
            return [name, ...(inner.isClass() ? membersOf(inner, name, levels - 1) : [])];
          });

  return entries.flatMap((entry) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(fileOf(entry))))
      .flatMap((symbol) => {
        const name = `${join("@outlay/sdk", entry)} exports ${symbol.name}`;
        return [name, ...membersOf(checker.getDeclaredTypeOfSymbol(symbol), name, 2)];
      }),
  );
}

function pythonExports(): string[] {
  const read = (file) => readFileSync(join(SDK, "python/src/outlay", file), "utf8");
  const names = /__all__ = \[([^\]]+)\]/.exec(read("__init__.py"))[1].match(/\w+/g);
  return names.map((name) => `python exports ${name}`);
}

function commandLine(commands, prefix = "outlay"): string[] {
  return commands.flatMap((command) => {
    const name = `${prefix} ${command.name()}`;
    return [
      name,
      ...command.options.map(({ long }) => `${name} ${long}`),
      ...commandLine(command.commands, name),
    ];
  });
}

export function currentSurface(): Surface {
  const { offers, demands } = apiSurface(openApiDocument("/"));
  const settings = SETTING_NAMES.map((name) => `setting ${name}`);
  return {
    offers: [...offers, ...sdkExports(), ...pythonExports(), ...commandLine(COMMANDS), ...settings].sort(),
    demands: demands.sort(),
  };
}

export function breaksBetween(released: Surface, current: Surface): string[] {
  const [offered, wasOffered] = [new Set(current.offers), new Set(released.offers)];
  const wasThere = (field: string) =>
    wasOffered.has(`${field.slice(0, field.lastIndexOf("."))} takes object`);
  return [
    ...released.offers.filter((fact) => !offered.has(fact)).map((fact) => `No longer true: ${fact}`),
    ...current.demands
      .filter((field) => !released.demands.includes(field) && wasThere(field))
      .map((field) => `Now required: ${field}`),
  ];
}
