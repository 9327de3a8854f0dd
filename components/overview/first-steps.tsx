"use client";

import { Check } from "lucide-react";
import type { ReactNode } from "react";
import { NewAgentForm, type CreatedAgent } from "@/components/agents/new-agent-form";
import { curlPayment, PaySnippets } from "@/components/agents/pay-snippets";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { cn } from "@/components/ui/cn";
import { CodeSnippet } from "@/components/ui/code-snippet";
import { PageHeader } from "@/components/ui/page-header";
import { ShownOnceSecret } from "@/components/ui/secret";
import { useOrigin } from "@/lib/client/use-preferences";
import { useHasRole } from "@/lib/client/viewer";
import { PaymentLines, useLatestDecisions } from "./payment-lines";

interface StepProps {
  number: number;
  /** The step that the user has reached. */
  reached: number;
  title: string;
  description: string;
  children?: ReactNode;
}

function Step({ number, reached, title, description, children }: StepProps) {
  const done = number < reached;
  return (
    <li
      aria-current={number === reached ? "step" : undefined}
      className="grid grid-cols-[auto_minmax(0,1fr)] gap-x-3 gap-y-4 p-4 sm:p-5"
    >
      <span
        className={cn(
          "grid size-6 place-items-center rounded-full text-xs font-semibold",
          done
            ? "bg-good-soft text-good"
            : number === reached
              ? "bg-ink text-surface"
              : "border border-line-strong text-muted",
        )}
      >
        {done ? <Check role="img" aria-label="Done" className="size-3.5" /> : number}
      </span>
      <div>
        <h2 className="text-base/6 font-semibold tracking-tight">{title}</h2>
        <p className="text-muted">{description}</p>
      </div>
      {children && (
        <div className="col-span-2 flex flex-col gap-4 sm:col-span-1 sm:col-start-2">{children}</div>
      )}
    </li>
  );
}

interface FirstStepsProps {
  created: CreatedAgent | null;
  onCreated: (agent: CreatedAgent) => void;
  onFinish: () => void;
}

/** From no agents to a first payment, on one page. */
export function FirstSteps({ created, onCreated, onFinish }: FirstStepsProps) {
  const isAdmin = useHasRole("admin");
  const origin = useOrigin();
  const decisions = useLatestDecisions().data?.data ?? [];
  const reached = !created ? 1 : decisions.length === 0 ? 2 : 4;
  return (
    <div className="mx-auto flex w-full max-w-3xl flex-col gap-5">
      <PageHeader
        title="Welcome to Outlay"
        description="An agent asks before it spends, and Outlay answers approved, queued or rejected."
      />
      <Card>
        <ol className="divide-y">
          <Step
            number={1}
            reached={reached}
            title="Create an agent"
            description={
              created
                ? `${created.handle} is ready.`
                : isAdmin
                  ? "An agent is a key, and the rules for what it may spend."
                  : "There are no agents yet. An admin can create one."
            }
          >
            {isAdmin && !created && (
              <NewAgentForm onCreated={onCreated} footer={(submit) => <div>{submit}</div>} />
            )}
            {created?.key && <ShownOnceSecret label="Agent key" value={created.key} />}
          </Step>
          <Step
            number={2}
            reached={reached}
            title="Make its first payment"
            description={
              created
                ? "Paste this into a terminal. It has the key in it."
                : "One HTTP call, with the key from the first step."
            }
          >
            {created?.key ? (
              <PaySnippets agent={created} agentKey={created.key} />
            ) : (
              <CodeSnippet label="curl" code={curlPayment(origin)} />
            )}
          </Step>
          <Step
            number={3}
            reached={reached}
            title="See the decision"
            description={
              decisions.length > 0
                ? "Every attempt is kept in the ledger."
                : "It appears here once the agent has asked."
            }
          >
            {decisions.length > 0 && (
              <Card>
                <PaymentLines showsStatus decisions={decisions} />
              </Card>
            )}
            {created && (
              <Button
                variant={decisions.length > 0 ? "primary" : "secondary"}
                className="w-fit"
                onClick={onFinish}
              >
                Go to the overview
              </Button>
            )}
          </Step>
        </ol>
      </Card>
    </div>
  );
}
