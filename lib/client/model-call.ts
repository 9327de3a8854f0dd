import type { ModelCall } from "@/lib/contracts/gateway";

export function formatCount(count: number): string {
  return count.toLocaleString("en-US");
}

/** The reported counts, or else the bounds that the hold was worked out from. */
export function describeTokens({
  inputTokens,
  outputTokens,
  maxInputTokens,
  maxOutputTokens,
}: ModelCall): string {
  const counts = `${formatCount(inputTokens ?? maxInputTokens)} in, ${formatCount(outputTokens ?? maxOutputTokens)} out`;
  return inputTokens === undefined ? `up to ${counts}` : counts;
}
