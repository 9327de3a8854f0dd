import type { Operation } from "@/lib/contracts/operation";
import { urlOf, type Target } from "./call";

/** A read is known by its address, so the server's prefetch and the browser's hook always agree. */
export function queryKeyOf<Op extends Operation>(operation: Op, target: Target<Op>, shape: "one" | "pages") {
  return [urlOf(operation, target), shape] as const;
}
