"use client";

import { Plus, Store } from "lucide-react";
import Link from "next/link";
import { parseAsString, useQueryState } from "nuqs";
import { useState } from "react";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { SearchInput } from "@/components/ui/field";
import { LoadedList } from "@/components/ui/loaded";
import { Money } from "@/components/ui/money";
import { PageHeader } from "@/components/ui/page-header";
import { EmptyState } from "@/components/ui/states";
import { type Column, Table } from "@/components/ui/table";
import { merchantHref } from "@/lib/client/addresses";
import { POLL_MS } from "@/lib/client/shared-reads";
import { usePages } from "@/lib/client/use-operation";
import { useSettled } from "@/lib/client/use-settled";
import { useHasRole } from "@/lib/client/viewer";
import { listMerchants, type MerchantView } from "@/lib/contracts/merchants";
import { NewMerchantDialog } from "./merchant-dialogs";

const COLUMNS: Column<MerchantView>[] = [
  {
    header: "Merchant",
    cell: ({ handle, builtIn }) => (
      <span className="flex flex-wrap items-center gap-x-2">
        <Link
          href={merchantHref(handle)}
          prefetch={false}
          className="quiet-link font-medium wrap-anywhere after:absolute after:inset-0"
        >
          <bdi>{handle}</bdi>
        </Link>
        {builtIn && <Badge>Built in</Badge>}
      </span>
    ),
  },
  {
    header: "Sells from",
    cell: ({ url, builtIn }) => (
      <span className="text-muted wrap-anywhere">{builtIn ? "This installation" : (url ?? "Any site")}</span>
    ),
  },
  {
    header: "Prepaid by agents",
    align: "right",
    className: "md:w-44",
    cell: ({ prepaid }) => <Money amount={prepaid} />,
  },
  {
    header: "Earnings",
    align: "right",
    phone: "end",
    className: "md:w-40",
    cell: ({ earnings }) => <Money amount={earnings} className="font-medium" />,
  },
];

export function MerchantsScreen() {
  const isAdmin = useHasRole("admin");
  const [creating, setCreating] = useState(false);
  const [search, setSearch] = useQueryState("search", parseAsString.withDefault(""));
  const query = useSettled(search ? { search } : {});
  const merchants = usePages(listMerchants, { query }, { pollMs: POLL_MS, keepPrevious: true });
  const hasNoneOfItsOwn = !search && !query.search && merchants.data?.every(({ builtIn }) => builtIn);

  return (
    <>
      <PageHeader
        title="Merchants"
        description="Who sells to your agents, and what each has earned."
        actions={
          isAdmin && (
            <Button variant="primary" onClick={() => setCreating(true)}>
              <Plus aria-hidden /> New merchant
            </Button>
          )
        }
      />
      {hasNoneOfItsOwn ? (
        <Card>
          {" "}
          <EmptyState
            icon={Store}
            title="No merchants of your own yet"
            action={isAdmin && <Button onClick={() => setCreating(true)}>Create a merchant</Button>}
          >
            A merchant is a key that lets an API or an MCP server charge your agents.{" "}
            {!isAdmin && "An admin can create one."}
          </EmptyState>
        </Card>
      ) : (
        <div role="search">
          <SearchInput
            aria-label="Search merchants"
            placeholder="Search merchants"
            className="w-full sm:w-64"
            value={search}
            onChange={(event) => void setSearch(event.target.value)}
          />
        </div>
      )}
      <Card>
        <LoadedList query={merchants} empty={null} onClearFilters={() => void setSearch(null)}>
          {(rows) => (
            <Table label="Merchants" columns={COLUMNS} rows={rows} rowKey={({ handle }) => handle} />
          )}
        </LoadedList>
      </Card>
      {creating && <NewMerchantDialog onClose={() => setCreating(false)} />}
    </>
  );
}
