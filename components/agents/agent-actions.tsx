"use client";

import { Pause, Play } from "lucide-react";
import { useState } from "react";
import { toast } from "sonner";
import { Button } from "@/components/ui/button";
import { ConfirmDialog } from "@/components/ui/dialog";
import { useAction } from "@/lib/client/use-action";
import { useAgents } from "@/lib/client/use-agents";
import { useHasRole } from "@/lib/client/viewer";
import { plural } from "@/lib/client/wording";
import { pauseAgent, resumeAgent, revokeAgent, type AgentView } from "@/lib/contracts/agents";
import { flattenTree } from "./agent-tree";

const MOST_HANDLES_NAMED = 6;

interface ActionProps {
  agent: AgentView;
  /** For a table's row. */
  compact?: boolean;
}

export function nameSome(handles: readonly string[]): string {
  const rest = handles.length - MOST_HANDLES_NAMED;
  return handles.slice(0, MOST_HANDLES_NAMED).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}

function PauseButton({ agent: { handle, status, pausedThrough }, compact }: ActionProps) {
  const paused = status === "paused";
  const isAdmin = useHasRole("admin");
  const action = useAction(paused ? resumeAgent : pauseAgent, {
    toastErrors: true,
    onSuccess: (agent) => toast.success(`${handle} is ${agent.status}`),
  });
  if (paused && (!isAdmin || pausedThrough)) return null;

  const [label, Icon] = paused ? ["Resume", Play] : ["Pause", Pause];
  return (
    <Button
      {...(compact && { variant: "ghost", size: "icon", "aria-label": label, title: label })}
      busy={action.busy}
      onClick={() => action.run({ params: { handle } })}
    >
      <Icon aria-hidden fill="currentColor" strokeWidth={1} /> {!compact && label}
    </Button>
  );
}

function Consequences({ agent }: ActionProps) {
  const subAgents = flattenTree(useAgents().data ?? [], agent.handle)
    .map((row) => row.agent)
    .filter(({ status }) => status !== "revoked");
  const queued = subAgents.reduce((sum, { queuedCount }) => sum + queuedCount, agent.queuedCount);
  return (
    <ul className="flex list-disc flex-col gap-1 pl-4 marker:text-muted">
      {!agent.team && <li>Its keys stop working at once.</li>}
      {subAgents.length > 0 && (
        <li className="wrap-anywhere">
          {plural(subAgents.length, "sub-agent")} will be revoked with it:{" "}
          {nameSome(subAgents.map(({ handle }) => handle))}.
        </li>
      )}
      <li>
        {queued > 0
          ? `${plural(queued, "queued request")} will be rejected.`
          : "No requests are waiting for review."}
      </li>
      <li>Its history stays in the ledger.</li>
    </ul>
  );
}

/** Pause or Resume, and Revoke, for the roles that may. */
export function AgentActions({ agent, compact }: ActionProps) {
  const [confirming, setConfirming] = useState(false);
  const revoke = useAction(revokeAgent, {
    onSuccess() {
      setConfirming(false);
      toast.success(`${agent.handle} is revoked`);
    },
  });
  if (!useHasRole("reviewer") || agent.status === "revoked") return null;

  return (
    <div className="flex items-center justify-end gap-2">
      <PauseButton agent={agent} compact={compact} />
      <Button
        variant={compact ? "secondary" : "dangerQuiet"}
        size={compact ? "sm" : "md"}
        className="hover:text-bad"
        onClick={() => setConfirming(true)}
      >
        Revoke
      </Button>
      <ConfirmDialog
        open={confirming}
        onOpenChange={setConfirming}
        title={`Revoke ${agent.handle}?`}
        description="This cannot be undone. To stop it only for a while, pause it."
        confirmLabel="Revoke"
        danger
        busy={revoke.busy}
        error={revoke.formError}
        onConfirm={() => revoke.run({ params: { handle: agent.handle } })}
      >
        <Consequences agent={agent} />
      </ConfirmDialog>
    </div>
  );
}
