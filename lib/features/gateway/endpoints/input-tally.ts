/** Roles, separators and the preamble that a vendor puts around any conversation. */
const FRAMING_TOKENS = 128;
/** The instructions that a vendor adds to explain tools or an output format. */
const TOOL_PREAMBLE_TOKENS = 1024;
/** A tool such as computer use, whose long definition the vendor writes itself. */
const BUILT_IN_TOOL_TOKENS = 10_000;

/** Adds up a bound on a request's input. A token covers at least one byte, so text is bounded by its size. */
export class InputTally {
  /** Certain to be enough for what the request spells out. */
  textTokens: number;
  imageTokens = 0;
  /** Ids of what the vendor stores, by the field that names each. */
  readonly references: { field: string; id: string }[] = [];
  /** The first field whose size only the model's context window bounds. */
  unseenField: string | undefined;

  constructor(request: object) {
    this.textTokens = jsonBytes(request) + FRAMING_TOKENS;
  }

  addToolPreamble(): void {
    this.textTokens += TOOL_PREAMBLE_TOKENS;
  }

  addBuiltInTool(): void {
    this.textTokens += BUILT_IN_TOOL_TOKENS;
  }

  /** Vendors scale an image down, so it costs at most `tokens` however many bytes `source` has. */
  addImage(source: unknown, tokens: number): void {
    this.textTokens -= jsonBytes(source);
    this.imageTokens += tokens;
  }

  addUnseen(field: string, source?: unknown): void {
    this.textTokens -= jsonBytes(source);
    this.unseenField ??= field;
  }

  addReference(field: string, id: unknown): void {
    if (typeof id === "string") this.references.push({ field, id });
    else this.addUnseen(field);
  }
}

export function jsonBytes(value: unknown): number {
  return value === undefined ? 0 : Buffer.byteLength(JSON.stringify(value));
}
