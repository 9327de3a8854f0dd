import { z } from "zod";
import type { Line } from "@/lib/platform/read-text-file";
import { FORMAT, hashOf, type PublicKeys, readSigned, type Statement } from "../evidence/statements";
import { BlockContents } from "./block-contents";
import { checkLink, type Link, missingBlocks } from "./chain-links";
import { collect, type Problem, toReport } from "./report";

const FRAME_START = /^\{\s*"type"\s*:\s*"(bundle|block|end)"/;

/** The lines around the records. They have no field that a signature does not cover. */
const frameSchema = z.discriminatedUnion("type", [
  z.strictObject({ type: z.literal("bundle"), jws: z.string() }),
  z.strictObject({
    type: z.literal("block"),
    checkpoint: z.string(),
    seals: z.string(),
    extract: z.string().optional(),
  }),
  z.strictObject({ type: z.literal("end"), jws: z.string() }),
]);
type Frame = z.infer<typeof frameSchema>;

function readFrame(text: string): Frame | undefined {
  try {
    return frameSchema.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

/** Reads a bundle once, from top to bottom, with one block's seals in memory. */
class BundleReader {
  heading: Statement<"bundle"> | undefined;
  end: Statement<"end"> | undefined;
  readonly counts = { blocks: 0, records: 0, withheld: 0 };
  private link: Link | undefined;
  private contents: BlockContents | undefined;

  constructor(private readonly keys: PublicKeys) {}

  async *read(first: Line, rest: AsyncIterable<Line>): AsyncIterable<Problem> {
    const fault = await this.readHeading(first);
    if (fault) return yield { place: `line ${first.number}`, message: fault };

    let [last, ended] = [first, false];
    for await (const line of rest) {
      const place = `line ${(last = line).number}`;
      if (ended) return yield { place, message: "it comes after the bundle's end" };
      if (!FRAME_START.test(line.text)) {
        this.counts.records++;
        const problem = this.contents
          ? this.contents.check(line.text, line.number)
          : { place, message: "it is in no block" };
        if (problem) yield problem;
        continue;
      }

      yield* this.contents?.missing() ?? [];
      this.contents = undefined;
      const frame = readFrame(line.text);
      ended = frame?.type === "end";
      if (frame?.type === "block") yield* this.readBlock(frame, place);
      else if (frame?.type === "end") yield* this.readEnd(frame.jws, place);
      else yield { place, message: frame ? "another bundle starts here" : "it is damaged" };
    }
    if (!ended) yield { place: `line ${last.number}`, message: "the bundle is cut off here" };
  }

  private async readHeading({ text }: Line): Promise<string | undefined> {
    const frame = readFrame(text);
    if (frame?.type !== "bundle") return "the bundle's heading is missing or damaged";
    const { statement, fault } = await readSigned(this.keys, "bundle", frame.jws);
    if (!statement) return `the bundle's heading ${fault}`;
    if (statement.format !== FORMAT)
      return `the bundle has format ${statement.format}, which needs a later Outlay`;
    this.heading = statement;
    return undefined;
  }

  private async *readBlock(frame: Extract<Frame, { type: "block" }>, line: string): AsyncIterable<Problem> {
    const { checkpoint, seals } = frame;
    const last = this.link?.block ?? 0;
    const { statement, faults } = await checkLink(
      this.keys,
      { checkpoint, sealsHash: hashOf(seals) },
      this.link,
    );
    const block = statement?.block ?? last + 1;

    const signed =
      frame.extract === undefined ? undefined : await readSigned(this.keys, "extract", frame.extract);
    const isOwn = signed?.statement?.bundle === this.heading?.id && signed?.statement?.block === block;
    const extract = isOwn ? signed?.statement : undefined;
    if (signed && !extract)
      faults.push(`its list of withheld records ${signed.fault ?? "belongs elsewhere"}`);

    const after = extract?.after ?? block - 1;
    if (after > last) yield missingBlocks(last + 1, after);
    if (after < last) faults.push(`it is out of order, after block ${last}`);
    for (const message of faults) yield { place: `${line}, block ${block}`, message };

    this.link = { block, checkpoint };
    this.contents = new BlockContents(`block ${block}`, seals, new Set(extract?.withheld));
    this.counts.blocks++;
    this.counts.withheld += extract?.withheld.length ?? 0;
  }

  private async *readEnd(jws: string, place: string): AsyncIterable<Problem> {
    const { statement, fault } = await readSigned(this.keys, "end", jws);
    if (!statement || statement.bundle !== this.heading?.id) {
      return yield { place, message: `the bundle's end ${fault ?? "is that of another bundle"}` };
    }
    const last = this.link?.block ?? 0;
    if (last < statement.lastBlock) yield missingBlocks(last + 1, statement.lastBlock);
    if (last > statement.lastBlock)
      yield { place: `block ${last}`, message: "it is not part of this bundle" };
    this.end = statement;
  }
}

export async function verifyBundle(keys: PublicKeys, first: Line, rest: AsyncIterable<Line>) {
  const reader = new BundleReader(keys);
  const check = { name: "bundle", title: "The bundle is whole, and every record is as it was sealed" };
  const result = await collect(check, reader.read(first, rest));
  const { heading, counts, end } = reader;
  return toReport("bundle", heading ? { ...heading, ...counts, unsealed: end?.unsealed ?? 0 } : null, [
    result,
  ]);
}
