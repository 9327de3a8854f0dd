"use client";

import Link from "next/link";
import { useState } from "react";
import { AgentLink } from "@/components/review/parties";
import { UntrustedName } from "@/components/ui/agent-text";
import { Badge } from "@/components/ui/badge";
import { Table, type Column } from "@/components/ui/table";
import { DateTime } from "@/components/ui/time";
import { decisionHref } from "@/lib/client/addresses";
import type { AuditRecordView } from "@/lib/contracts/installation";
import { describeAction, describeDetail } from "./describe-record";

const KIND_LABELS = {
  user: null,
  system: null,
  admin_key: "Admin key",
  agent: "Agent",
  merchant: "Merchant",
};
const FOLDED = { lines: 4, characters: 80 };
const ID_END_LENGTH = 8;

function Target({ target }: { target: string }) {
  if (target.startsWith("agent:"))
    return <AgentLink handle={target.slice("agent:".length)} className="link" />;
  const id = /^([a-z]+)_[0-9a-f]{32}$/.exec(target);
  if (!id) return <UntrustedName text={target.replace(/^user:/, "")} />;
  const short = (
    <code title={target} className="font-mono text-xs">
      {id[1]}_…{target.slice(-ID_END_LENGTH)}
    </code>
  );
  if (id[1] !== "dec") return short;
  return (
    <Link href={decisionHref(target)} prefetch={false} className="link">
      {short}
    </Link>
  );
}

function Detail({ detail }: Pick<AuditRecordView, "detail">) {
  const [unfolded, setUnfolded] = useState(false);
  const lines = describeDetail(detail);
  if (lines.length === 0) return null;
  const folds = lines.length > FOLDED.lines || lines.some(({ text }) => text.length > FOLDED.characters);
  return (
    <div className="flex flex-wrap items-center gap-x-3 text-xs/5 tabular-nums">
      {(unfolded ? lines : lines.slice(0, FOLDED.lines)).map(({ label, text }, index) => (
        <span key={index} className={unfolded || !folds ? "overflow-hidden" : "line-clamp-1"}>
          <span className="text-muted">{label}</span> <UntrustedName text={text} />
        </span>
      ))}
      {folds && (
        <button
          type="button"
          aria-expanded={unfolded}
          className="quiet-link h-6 font-medium text-accent"
          onClick={() => setUnfolded(!unfolded)}
        >
          {unfolded ? "Show less" : "Show all"}
        </button>
      )}
    </div>
  );
}

const COLUMNS: Column<AuditRecordView>[] = [
  {
    header: "Time",
    phone: "end",
    className: "md:w-px",
    cell: ({ createdAt }) => <DateTime time={createdAt} className="text-muted" />,
  },
  {
    header: "Who",
    className: "md:min-w-44",
    cell: ({ by }) => (
      <span className="flex items-center gap-1.5">
        <UntrustedName text={by.name} /> {KIND_LABELS[by.kind] && <Badge>{KIND_LABELS[by.kind]}</Badge>}
      </span>
    ),
  },
  {
    header: "What",
    phone: "title",
    className: "whitespace-nowrap",
    cell: ({ action }) => <span className="font-medium">{describeAction(action)}</span>,
  },
  { header: "Target", className: "md:min-w-40", cell: ({ target }) => <Target target={target} /> },
  {
    header: "Detail",
    phone: "inline",
    className: "md:w-2/5",
    cell: ({ detail }) => <Detail detail={detail} />,
  },
];

export function AuditTable({ records }: { records: AuditRecordView[] }) {
  return <Table label="Audit log" columns={COLUMNS} rows={records} rowKey={({ id }) => id} />;
}
