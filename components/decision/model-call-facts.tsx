import { UntrustedName } from "@/components/ui/agent-text";
import { Fact, Facts } from "@/components/ui/facts";
import { formatCount } from "@/lib/client/model-call";
import type { ModelCall } from "@/lib/contracts/gateway";

export function ModelCallFacts({ call }: { call: ModelCall }) {
  const counts = {
    "Input tokens": call.inputTokens,
    "Of those, cached": call.cachedInputTokens,
    "Of those, newly cached": call.cacheWriteTokens,
    "Output tokens": call.outputTokens,
    "Of those, reasoning": call.reasoningTokens,
    Searches: call.searches,
  };
  return (
    <Facts className="border-t pt-4">
      <Fact label="Model">
        <UntrustedName text={call.model} />
      </Fact>
      {Object.entries(counts).map(([label, count]) =>
        count ? (
          <Fact key={label} label={label}>
            <span className="tabular-nums">{formatCount(count)}</span>
          </Fact>
        ) : null,
      )}
      <Fact label="Priced for up to">
        {formatCount(call.maxInputTokens)} in, {formatCount(call.maxOutputTokens)} out
      </Fact>
      {call.failure && <Fact label="No usage">{call.failure}</Fact>}
    </Facts>
  );
}
