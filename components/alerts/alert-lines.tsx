"use client";

import { BatteryLow, Check, Gauge, TrendingUp, type LucideIcon } from "lucide-react";
import { RULE_LABELS } from "@/components/mandate/describe-mandate";
import { AgentLink } from "@/components/review/parties";
import { UntrustedName } from "@/components/ui/agent-text";
import { TONES } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { cn } from "@/components/ui/cn";
import { RelativeTime } from "@/components/ui/time";
import { useAction } from "@/lib/client/use-action";
import { useHasRole } from "@/lib/client/viewer";
import { acknowledgeAlert, type AlertView } from "@/lib/contracts/alerts";
import type { AlertType } from "@/lib/domain/alerts";

export const ALERT_KINDS: Record<AlertType, { label: string; icon: LucideIcon }> = {
  low_balance: { label: "Low balance", icon: BatteryLow },
  limit_threshold: { label: "Share of a limit", icon: Gauge },
  spend_spike: { label: "Spend spike", icon: TrendingUp },
};

function titleOf(alert: AlertView): string {
  if (alert.type !== "limit_threshold") return ALERT_KINDS[alert.type].label;
  return `${RULE_LABELS[alert.rule]} ${alert.percent === 100 ? "used up" : `at ${alert.percent}%`}`;
}

function toneOf(alert: AlertView) {
  if (alert.acknowledgedAt) return TONES.neutral;
  const isUrgent =
    alert.type === "spend_spike" || (alert.type === "limit_threshold" && alert.percent === 100);
  return isUrgent ? TONES.bad : TONES.warn;
}

function AlertLine({ alert }: { alert: AlertView }) {
  const { id, agent, message, createdAt, acknowledgedAt, acknowledgedBy } = alert;
  const Icon = ALERT_KINDS[alert.type].icon;
  const mayAcknowledge = useHasRole("reviewer") && !acknowledgedAt;
  const acknowledge = useAction(acknowledgeAlert, { toastErrors: true });

  return (
    <li className="flex items-start gap-3 px-4 py-3">
      <span className={cn("mt-0.5 grid size-7 shrink-0 place-items-center rounded-md", toneOf(alert))}>
        <Icon aria-hidden className="size-4" />
      </span>
      <div className="min-w-0 flex-1">
        <p className="flex flex-wrap items-baseline gap-x-2">
          <span className="font-medium">{titleOf(alert)}</span>
          <AgentLink handle={agent} className="link" />
          <RelativeTime time={createdAt} className="text-xs text-muted" />
        </p>
        <p className="text-muted tabular-nums">
          <UntrustedName text={message} />
        </p>
        {acknowledgedAt && (
          <p className="mt-0.5 text-xs text-muted">
            Acknowledged by <UntrustedName text={acknowledgedBy?.name ?? ""} />,{" "}
            <RelativeTime time={acknowledgedAt} />
          </p>
        )}
      </div>
      {mayAcknowledge && (
        <Button
          size="sm"
          title="Acknowledge"
          aria-label={`Acknowledge: ${titleOf(alert)}, ${agent}`}
          busy={acknowledge.busy}
          onClick={() => acknowledge.run({ params: { id } })}
        >
          <Check aria-hidden />
          <span className="@max-xl:hidden">Acknowledge</span>
        </Button>
      )}
    </li>
  );
}

export function AlertLines({ alerts }: { alerts: AlertView[] }) {
  return (
    <ul aria-label="Alerts" className="@container divide-y">
      {alerts.map((alert) => (
        <AlertLine key={alert.id} alert={alert} />
      ))}
    </ul>
  );
}
