import { FORMAT, hashOf, type PublicKeys, readSigned, type Statement } from "../evidence/statements";

export interface Link {
  block: number;
  checkpoint: string;
}

/** Reads a checkpoint, and gives what is wrong with it, with its seals, or with its tie to the link before. */
export async function checkLink(
  keys: PublicKeys,
  { checkpoint, sealsHash }: { checkpoint: string; sealsHash: string },
  before: Link | undefined,
): Promise<{ statement: Statement<"checkpoint"> | undefined; faults: string[] }> {
  const { statement, fault } = await readSigned(keys, "checkpoint", checkpoint);
  if (!statement) return { statement, faults: [`its checkpoint ${fault}`] };

  const faults: string[] = [];
  if (statement.format !== FORMAT)
    faults.push(`it has format ${statement.format}, which needs a later Outlay`);
  if (statement.seals !== sealsHash) faults.push("its seals are not the ones that its checkpoint signed");
  if (before?.block === statement.block - 1 && statement.previous !== hashOf(before.checkpoint)) {
    faults.push(`its checkpoint follows another block ${before.block} than the one here`);
  }
  return { statement, faults };
}

export function missingBlocks(first: number, last: number) {
  return first === last
    ? { place: `block ${first}`, message: "it is missing" }
    : { place: `blocks ${first} to ${last}`, message: "they are missing" };
}
