"use client";

import { CornerDownRight } from "lucide-react";
import { parseAsIndex, useQueryState } from "nuqs";
import { Sparkline, SPARKLINE_DAYS } from "@/components/charts/sparkline";
import { AgentLink } from "@/components/review/parties";
import { StatusBadge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { CardFooter } from "@/components/ui/card";
import { Money } from "@/components/ui/money";
import { Table, type Column } from "@/components/ui/table";
import { useOperation } from "@/lib/client/use-operation";
import { usePreferences } from "@/lib/client/use-preferences";
import { plural } from "@/lib/client/wording";
import { listSparklines } from "@/lib/contracts/insights";
import { AgentActions } from "./agent-actions";
import type { TreeRow } from "./agent-tree";
import { LimitLines } from "./limit-meter";

const ROWS_AT_A_TIME = 50;
const INDENT_REM = 1.125;

function AgentName({ agent, depth, childCount }: TreeRow) {
  const notes = [
    agent.team && "Team",
    childCount > 0 && plural(childCount, agent.team ? "agent" : "sub-agent"),
    agent.queuedCount > 0 && `${agent.queuedCount} waiting`,
  ].filter(Boolean);
  return (
    <div className="flex gap-1" style={{ paddingLeft: `${Math.max(0, depth - 1) * INDENT_REM}rem` }}>
      {depth > 0 && <CornerDownRight aria-hidden className="mt-0.5 size-3.5 shrink-0 text-control" />}
      <div className="min-w-0">
        <AgentLink handle={agent.handle} className="font-medium" />
        {agent.parent && <span className="sr-only">, under {agent.parent}</span>}
        {notes.length > 0 && <p className="text-xs text-muted">{notes.join(" · ")}</p>}
      </div>
    </div>
  );
}

function Balance({ agent }: TreeRow) {
  if (agent.balance !== null) return <Money amount={agent.balance} />;
  return (
    <span
      title={agent.drawsOn ? `Draws on ${agent.drawsOn}` : "Runs on its limits alone"}
      className="text-muted"
    >
      {agent.drawsOn ? "Shared" : "None"}
    </span>
  );
}

export function AgentsTable({ label, rows }: { label: string; rows: TreeRow[] }) {
  const [wantedPage, setPage] = useQueryState("page", parseAsIndex.withDefault(0));
  const lastPage = Math.max(0, Math.ceil(rows.length / ROWS_AT_A_TIME) - 1);
  const page = Math.min(Math.max(0, wantedPage), lastPage);
  const skipped = page * ROWS_AT_A_TIME;
  const shown = rows.slice(skipped, skipped + ROWS_AT_A_TIME);

  const agents = shown.map(({ agent }) => agent.handle).join(",");
  const query = { agents, days: SPARKLINE_DAYS, timeZone: usePreferences().timeZone };
  const sparklines = useOperation(listSparklines, { query }, { keepPrevious: true }).data?.data;
  const columns: Column<TreeRow>[] = [
    { header: "Agent", className: "md:min-w-40", cell: (row) => <AgentName {...row} /> },
    { header: "Status", phone: "end", cell: ({ agent }) => <StatusBadge status={agent.status} /> },
    {
      header: "Limits",
      phone: "wide",
      className: "xl:w-88",
      cell: ({ agent }) => agent.status !== "revoked" && <LimitLines agent={agent} />,
    },
    {
      header: `Last ${SPARKLINE_DAYS} days`,
      phone: "hidden",
      className: "max-xl:hidden",
      cell: ({ agent }) => <Sparkline days={sparklines?.find((line) => line.agent === agent.handle)?.days} />,
    },
    {
      header: "Today",
      phone: "figure",
      align: "right",
      cell: ({ agent }) => (
        <span title={`In ${agent.mandate?.timeZone ?? "UTC"}`}>
          <Money amount={agent.spent.day} />
        </span>
      ),
    },
    { header: "Balance", phone: "figure", align: "right", cell: (row) => <Balance {...row} /> },
    {
      header: "Actions",
      hideHeader: true,
      phone: "actions",
      align: "right",
      className: "md:w-px",
      cell: ({ agent }) => <AgentActions agent={agent} compact />,
    },
  ];
  return (
    <>
      <Table
        label={label}
        columns={columns}
        rows={shown}
        rowKey={({ agent }) => agent.handle}
        rowClassName={({ agent }) => agent.status === "revoked" && "text-muted"}
      />
      {lastPage > 0 && (
        <CardFooter>
          <p className="mr-auto text-muted tabular-nums">
            {skipped + 1}–{skipped + shown.length} of {rows.length}
          </p>
          <Button size="sm" disabled={page === 0} onClick={() => void setPage(page - 1)}>
            Previous
          </Button>
          <Button size="sm" disabled={page === lastPage} onClick={() => void setPage(page + 1)}>
            Next
          </Button>
        </CardFooter>
      )}
    </>
  );
}
