import { hash } from "node:crypto";
import type { Problem } from "./report";

const RECORD_START = /^\{\s*"type"\s*:\s*"(\w+)"\s*,\s*"id"\s*:\s*"([\w-]{1,64})"/;

/** Holds a bundle's record lines against the seals of the block that they follow. */
export class BlockContents {
  private readonly expected = new Map<
    string,
    { digest: string | undefined; position: number; seen: boolean }
  >();
  private latest = { id: "", position: 0 };

  constructor(
    private readonly name: string,
    seals: string,
    withheld: ReadonlySet<number>,
  ) {
    seals.split("\n").forEach((seal, index) => {
      const [id = "", digest] = seal.split(" ");
      if (!withheld.has(index + 1)) this.expected.set(id, { digest, position: index + 1, seen: false });
    });
  }

  check(line: string, lineNumber: number): Problem | undefined {
    const [, type, id] = RECORD_START.exec(line) ?? [];
    if (id === undefined) return { place: `line ${lineNumber}`, message: "it is not a record" };
    const message = this.faultOf(id, line);
    return message === undefined ? undefined : { place: `line ${lineNumber}, ${type} ${id}`, message };
  }

  *missing(): Iterable<Problem> {
    for (const [id, { seen, position }] of this.expected) {
      if (!seen)
        yield { place: `${this.name}, position ${position}`, message: `the record ${id} is missing` };
    }
  }

  private faultOf(id: string, line: string): string | undefined {
    const seal = this.expected.get(id);
    if (!seal) return `it does not belong in ${this.name}`;
    if (seal.seen) return `it appears twice in ${this.name}`;
    seal.seen = true;

    const before = this.latest;
    this.latest = { id, position: seal.position };
    if (seal.digest !== hash("sha256", line, "base64")) return `it was changed after ${this.name} sealed it`;
    return seal.position < before.position
      ? `it is out of order: it was sealed before ${before.id}`
      : undefined;
  }
}
