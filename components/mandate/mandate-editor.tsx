"use client";

import { useState } from "react";
import { toast } from "sonner";
import { Button } from "@/components/ui/button";
import { Card, CardFooter } from "@/components/ui/card";
import { Form } from "@/components/ui/form";
import { Notice } from "@/components/ui/notice";
import { ApiError } from "@/lib/client/call";
import { useAction } from "@/lib/client/use-action";
import { useBacktest } from "@/lib/client/use-backtest";
import { usePreferences } from "@/lib/client/use-preferences";
import { useHasRole } from "@/lib/client/viewer";
import { plural } from "@/lib/client/wording";
import { editMandate, type AgentView } from "@/lib/contracts/agents";
import { BacktestPanel, summarizeBacktest } from "./backtest-panel";
import { RULES } from "./describe-mandate";
import { MandateChanges } from "./mandate-changes";
import { NO_RULES, toDraft, toEdit, type MandateDraft } from "./mandate-draft";
import { MandateFields } from "./mandate-fields";

interface Editing {
  /** The agent as it was when the edit began. Its version is what `If-Match` sends. */
  from: AgentView;
  changes: Partial<MandateDraft>;
}

export function MandateEditor({ agent }: { agent: AgentView }) {
  const { timeZone } = usePreferences();
  const mayEdit = useHasRole("admin") && agent.status !== "revoked";
  const [editing, setEditing] = useState<Editing | null>(null);
  const save = useAction(editMandate, {
    fields: RULES,
    onSuccess: ({ mandateVersion }) => toast.success(`Saved as version ${mandateVersion}`),
  });
  // The typed values stay until the saved ones have arrived, so that the old ones never flash back.
  if (
    editing &&
    save.answer &&
    save.answer.mandateVersion === agent.mandateVersion &&
    editing.from.mandateVersion !== agent.mandateVersion
  ) {
    setEditing(null);
  }

  const from = editing?.from ?? agent;
  const saved = toDraft(from.mandate ?? NO_RULES, timeZone);
  const draft = { ...saved, ...editing?.changes };
  const edit = toEdit(saved, draft, timeZone);
  const changeCount = Object.keys(edit).length;
  const backtest = useBacktest(agent.handle, agent.mandateVersion, edit);
  const overtaken = editing !== null && from.mandateVersion !== agent.mandateVersion && !save.busy;
  const refusedAsStale = save.error instanceof ApiError && save.error.code === "stale_version";

  function update(next: Editing | null) {
    // What is typed during a save would be dropped when the saved version arrives.
    if (save.busy) return;
    save.reset();
    setEditing(next);
  }

  return (
    <Form
      aria-label="Mandate"
      error={save.error}
      onSubmit={() =>
        save.run({
          params: { handle: agent.handle },
          body: edit,
          headers: { "If-Match": `"${from.mandateVersion ?? 0}"` },
        })
      }
    >
      <Card>
        <MandateFields
          draft={draft}
          disabled={!mayEdit}
          errorOf={save.fieldError}
          onChange={(change) => update({ from, changes: { ...editing?.changes, ...change } })}
        />
        {changeCount > 0 && <BacktestPanel backtest={backtest} />}
        {mayEdit && (
          <CardFooter className={changeCount > 0 ? "sticky bottom-14 z-10 bg-sunken lg:bottom-0" : undefined}>
            {overtaken && agent.mandate && (
              <Notice
                tone="warn"
                className="w-full"
                action={
                  <Button size="sm" onClick={() => update({ ...editing, from: agent })}>
                    Apply my changes on top
                  </Button>
                }
              >
                <p role="alert" className="font-medium">
                  Someone saved version {agent.mandateVersion} while you were editing.
                </p>
                <MandateChanges before={from.mandate} after={agent.mandate} />
              </Notice>
            )}
            {save.formError && !(overtaken && refusedAsStale) && (
              <Notice tone="bad" className="w-full">
                {save.formError}
              </Notice>
            )}
            <p className="mr-auto text-muted">
              {changeCount > 0
                ? plural(changeCount, "unsaved change")
                : "What is already spent still counts."}
              {backtest.figures && (
                <a href="#backtest" className="link sm:ml-3 max-sm:block">
                  {summarizeBacktest(backtest.figures)}
                </a>
              )}
            </p>
            {editing && <Button onClick={() => update(null)}>Discard</Button>}
            <Button
              type="submit"
              variant="primary"
              busy={save.busy}
              disabled={changeCount === 0 && agent.mandate !== null}
            >
              Save mandate
            </Button>
          </CardFooter>
        )}
      </Card>
    </Form>
  );
}
