"use client";

import { useState, type ReactNode } from "react";
import { toast } from "sonner";
import { AmountField } from "@/components/ui/amount-field";
import { Button } from "@/components/ui/button";
import { Card, CardFooter } from "@/components/ui/card";
import { Field, Input } from "@/components/ui/field";
import { Form } from "@/components/ui/form";
import { Loaded } from "@/components/ui/loaded";
import { Notice } from "@/components/ui/notice";
import { Switch } from "@/components/ui/toggle";
import { useAction } from "@/lib/client/use-action";
import { useOperation } from "@/lib/client/use-operation";
import { useHasRole } from "@/lib/client/viewer";
import type { AgentView } from "@/lib/contracts/agents";
import { getAlertRules, setAlertRules, type AlertRulesView } from "@/lib/contracts/alerts";
import { USUAL_OVER_DAYS } from "@/lib/domain/spikes";

type TypedRule = "lowBalancePercent" | "limitPercents" | "spikeFactor";
type Draft = Record<TypedRule | "spikeMinimum", string> & { pauseOnSpike: boolean };

function toDraft(rules: AlertRulesView): Draft {
  return {
    ...rules,
    lowBalancePercent: String(rules.lowBalancePercent ?? ""),
    limitPercents: rules.limitPercents.join(", "),
    spikeFactor: String(rules.spikeFactor ?? ""),
  };
}

/** Only what was touched is sent, and an empty field turns its alert off. */
function toEdit({ lowBalancePercent, spikeFactor, ...rest }: Partial<Draft>) {
  const orOff = (text?: string) => (text?.trim() === "" ? null : text);
  return { ...rest, lowBalancePercent: orOff(lowBalancePercent), spikeFactor: orOff(spikeFactor) };
}

function Rule({ title, description, children }: { title: string; description: string; children: ReactNode }) {
  return (
    <div className="grid gap-x-8 gap-y-3 p-4 @2xl:grid-cols-2">
      <div>
        <h3 className="font-medium">{title}</h3>
        <p className="text-muted">{description}</p>
      </div>
      <div className="grid grid-cols-2 gap-x-4 gap-y-3">{children}</div>
    </div>
  );
}

function AlertRulesForm({ agent, saved }: { agent: AgentView; saved: AlertRulesView }) {
  const mayEdit = useHasRole("admin") && agent.status !== "revoked";
  const [changes, setChanges] = useState<Partial<Draft>>({});
  const save = useAction(setAlertRules, {
    fields: Object.keys(saved),
    onSuccess: () => toast.success("Saved the alert rules"),
  });
  // The typed values stay until the saved ones have arrived, so that the old ones never flash back.
  const [lastAnswer, setLastAnswer] = useState(save.answer);
  if (save.answer !== lastAnswer && !save.busy) {
    setLastAnswer(save.answer);
    if (save.answer) setChanges({});
  }

  const draft = { ...toDraft(saved), ...changes };
  const change = (next: Partial<Draft>) => setChanges({ ...changes, ...next });
  const field = (rule: TypedRule, label: string, hint: string) => (
    <Field
      label={label}
      hint={hint}
      error={save.fieldError(rule)}
      className={rule === "spikeFactor" ? undefined : "col-span-2"}
    >
      <Input
        autoComplete="off"
        placeholder="Off"
        className="tabular-nums"
        value={draft[rule]}
        onChange={(event) => change({ [rule]: event.target.value })}
      />
    </Field>
  );

  return (
    <Form
      className="gap-0"
      error={save.error}
      onSubmit={() => save.run({ params: { handle: agent.handle }, body: toEdit(changes) })}
    >
      <fieldset disabled={!mayEdit} className="@container min-w-0 divide-y">
        <Rule
          title="Low balance"
          description={
            agent.balance === null
              ? "This applies once the agent has a balance of its own."
              : "Fires once, and again only after a top-up."
          }
        >
          {field("lowBalancePercent", "Percent of the funded amount", "Leave it empty for no alert.")}
        </Rule>
        <Rule
          title="Share of a limit"
          description="Fires once at each share of each limit, and again in the next window."
        >
          {field("limitPercents", "Percents of a limit", "Such as 50, 80, 100. Leave it empty for no alert.")}
        </Rule>
        <Rule
          title="Spend spike"
          description={`Compares each hour with the agent's average over the hours of the past ${USUAL_OVER_DAYS} days in which it spent.`}
        >
          {field("spikeFactor", "Times its usual hour", "Empty for no alert.")}
          <AmountField
            label="And at least"
            value={draft.spikeMinimum}
            onChange={(spikeMinimum) => change({ spikeMinimum })}
            error={save.fieldError("spikeMinimum")}
          />
          <div className="col-span-2">
            <Switch
              label="Pause on a spike"
              hint="The agent and its sub-agents stop until an admin resumes it."
              checked={draft.pauseOnSpike}
              onCheckedChange={(pauseOnSpike) => change({ pauseOnSpike })}
            />
          </div>
        </Rule>
      </fieldset>
      {mayEdit && (
        <CardFooter>
          {save.formError && (
            <Notice tone="bad" className="w-full">
              {save.formError}
            </Notice>
          )}
          <Button
            type="submit"
            variant="primary"
            busy={save.busy}
            disabled={Object.keys(changes).length === 0}
          >
            Save alert rules
          </Button>
        </CardFooter>
      )}
    </Form>
  );
}

export function AlertRulesCard({ agent }: { agent: AgentView }) {
  const rules = useOperation(getAlertRules, { params: { handle: agent.handle } });
  return (
    <Card title="Alert rules">
      <Loaded query={rules}>{(saved) => <AlertRulesForm agent={agent} saved={saved} />}</Loaded>
    </Card>
  );
}
