import Link from "next/link";
import { AgentLink } from "@/components/review/parties";
import { UntrustedName } from "@/components/ui/agent-text";
import { Table, type Column } from "@/components/ui/table";
import { DateTime } from "@/components/ui/time";
import { decisionHref } from "@/lib/client/addresses";
import type { DecisionView } from "@/lib/contracts/decisions";
import { DecisionAmount, DecisionPurpose, DecisionStatus } from "./decision-cells";

const COLUMNS: Column<DecisionView>[] = [
  {
    header: "Time",
    phone: "inline",
    className: "md:w-px max-md:order-7 max-md:ml-auto",
    // The link's box covers the row, so the whole row opens the decision.
    cell: ({ id, createdAt }) => (
      <Link
        href={decisionHref(id)}
        prefetch={false}
        className="text-muted outline-none after:absolute after:inset-0 after:-outline-offset-2 after:outline-accent focus-visible:after:outline-2 max-md:text-xs"
      >
        <DateTime time={createdAt} />
      </Link>
    ),
  },
  {
    header: "Agent",
    phone: "inline",
    className: "md:max-w-44 truncate max-md:order-6 max-md:text-xs",
    cell: ({ agent }) => <AgentLink handle={agent} className="z-1" />,
  },
  {
    header: "Counterparty",
    phone: "title",
    className: "md:max-w-52 md:truncate max-md:font-medium",
    cell: ({ to }) => <UntrustedName text={to} />,
  },
  {
    header: "Purpose",
    phone: "wide",
    className: "md:w-2/5 md:max-w-0 md:min-w-36",
    cell: (decision) => <DecisionPurpose decision={decision} />,
  },
  {
    header: "Status",
    phone: "inline",
    className: "md:max-w-64",
    cell: (decision) => <DecisionStatus decision={decision} />,
  },
  {
    header: "Amount",
    phone: "end",
    align: "right",
    cell: (decision) => <DecisionAmount decision={decision} />,
  },
];

const AGENT_AS_TITLE: Column<DecisionView> = {
  header: "Agent",
  phone: "title",
  className: "md:max-w-44 truncate max-md:font-medium",
  cell: ({ agent }) => <AgentLink handle={agent} className="z-1" />,
};

export function DecisionsTable({
  decisions,
  showsAgent,
  showsCounterparty = true,
}: {
  decisions: DecisionView[];
  showsAgent: boolean;
  showsCounterparty?: boolean;
}) {
  const columns = COLUMNS.filter(
    ({ header }) => (showsAgent || header !== "Agent") && (showsCounterparty || header !== "Counterparty"),
  ).map((column) => (column.header === "Agent" && !showsCounterparty ? AGENT_AS_TITLE : column));
  return <Table label="Ledger" columns={columns} rows={decisions} rowKey={({ id }) => id} />;
}
