import { ArrowRight } from "lucide-react";
import Link from "next/link";
import { UntrustedName } from "@/components/ui/agent-text";
import { cn } from "@/components/ui/cn";
import { agentHref } from "@/lib/client/addresses";

export function AgentLink({ handle, className }: { handle: string; className?: string }) {
  return (
    <Link
      href={agentHref(handle)}
      prefetch={false}
      className={cn("quiet-link relative wrap-anywhere", className)}
    >
      <bdi>{handle}</bdi>
    </Link>
  );
}

/** Who pays whom. The counterparty is never cut short, since its end may be what matters. */
export function Parties({ agent, to, className }: { agent: string; to: string; className?: string }) {
  return (
    <span className={cn("font-medium", className)}>
      <AgentLink handle={agent} />
      <ArrowRight aria-hidden className="mx-1.5 mb-0.5 inline size-3.5 text-muted" />
      <span className="sr-only"> to </span>
      <UntrustedName text={to} className="inline-block max-w-full overflow-hidden align-top" />
    </span>
  );
}
