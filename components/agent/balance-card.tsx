"use client";

import { useState } from "react";
import { toast } from "sonner";
import { AgentLink } from "@/components/review/parties";
import { AmountField } from "@/components/ui/amount-field";
import { Button } from "@/components/ui/button";
import { Card, CardBody } from "@/components/ui/card";
import { Dialog, DialogFooter } from "@/components/ui/dialog";
import { Fact, Facts } from "@/components/ui/facts";
import { Form } from "@/components/ui/form";
import { Money } from "@/components/ui/money";
import { Notice } from "@/components/ui/notice";
import { dollars, isZero } from "@/lib/client/money";
import { useAction } from "@/lib/client/use-action";
import { useHasRole } from "@/lib/client/viewer";
import { topUp, withdraw, type AgentView } from "@/lib/contracts/agents";

const MOVES = {
  topUp: { label: "Top up", description: "Adds credit that the agent may spend, within its limits." },
  withdraw: { label: "Withdraw", description: "Takes credit back. Money that is already held stays held." },
  earnings: {
    label: "Move earnings",
    description: "Moves what the agent was paid into its balance, where it can be spent.",
  },
};
type Move = keyof typeof MOVES;

function MoveForm({ agent, move, onDone }: { agent: AgentView; move: Move; onDone: () => void }) {
  const [amount, setAmount] = useState(move === "earnings" ? agent.earnings : "");
  const action = useAction(move === "withdraw" ? withdraw : topUp, {
    fields: ["amount"],
    onSuccess({ balance }) {
      toast.success(`The balance is now ${dollars(balance ?? "0")}`);
      onDone();
    },
  });
  const body = move === "earnings" ? { amount, fromEarnings: true } : { amount };
  return (
    <Form error={action.error} onSubmit={() => action.run({ params: { handle: agent.handle }, body })}>
      <AmountField
        label="Amount"
        value={amount}
        onChange={setAmount}
        error={action.fieldError("amount")}
        hint={agent.balance && `The balance is ${dollars(agent.balance)}.`}
      />
      {agent.balance === null && (
        <Notice tone="warn">
          {agent.handle} has no balance of its own yet. From now on it will have one, and can spend no more
          than is in it.
        </Notice>
      )}
      {action.formError && <Notice tone="bad">{action.formError}</Notice>}
      <DialogFooter>
        <Button type="submit" variant="primary" busy={action.busy}>
          {MOVES[move].label}
        </Button>
      </DialogFooter>
    </Form>
  );
}

export function BalanceCard({ agent }: { agent: AgentView }) {
  const [move, setMove] = useState<Move | null>(null);
  const live = agent.status !== "revoked";
  const possible: Record<Move, boolean> = {
    topUp: live,
    withdraw: agent.balance !== null && !isZero(agent.balance),
    earnings: live && !isZero(agent.earnings),
  };
  const isAdmin = useHasRole("admin");
  const offered = (Object.keys(MOVES) as Move[]).filter((name) => isAdmin && possible[name]);

  return (
    <Card title="Funds">
      <CardBody>
        <Facts>
          <Fact label="Balance">
            {agent.balance !== null ? (
              <Money amount={agent.balance} className="font-medium" />
            ) : agent.drawsOn ? (
              <>
                Draws on <AgentLink handle={agent.drawsOn} className="link" />
              </>
            ) : (
              "None: limits alone"
            )}
          </Fact>
          <Fact label="Earnings">
            <Money amount={agent.earnings} />
          </Fact>
        </Facts>
        {offered.length > 0 && (
          <div className="flex flex-wrap gap-2">
            {offered.map((name) => (
              <Button key={name} size="sm" onClick={() => setMove(name)}>
                {MOVES[name].label}
              </Button>
            ))}
          </div>
        )}
      </CardBody>
      {move && (
        <Dialog
          open
          onOpenChange={() => setMove(null)}
          title={`${MOVES[move].label}: ${agent.handle}`}
          description={MOVES[move].description}
        >
          <MoveForm agent={agent} move={move} onDone={() => setMove(null)} />
        </Dialog>
      )}
    </Card>
  );
}
