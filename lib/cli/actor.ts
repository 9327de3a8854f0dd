import type { SystemActor } from "@/lib/domain/actor";

/** Whom the audit log names for a change made from a shell. */
export const COMMAND_LINE: SystemActor = { kind: "system", id: "cli", name: "Command line" };
