"use client";

import { Compass, Settings } from "lucide-react";
import Link from "next/link";
import { parseAsString, useQueryState } from "nuqs";
import { useState } from "react";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { SearchInput } from "@/components/ui/field";
import { LoadedList } from "@/components/ui/loaded";
import { PageHeader } from "@/components/ui/page-header";
import { EmptyState } from "@/components/ui/states";
import { usePages } from "@/lib/client/use-operation";
import { useSettled } from "@/lib/client/use-settled";
import { type EntryView, listDirectoryEntries, MAX_SEARCH_LENGTH } from "@/lib/contracts/directory";
import { entriesMatching } from "./entries-matching";
import { EntryCard } from "./entry-card";
import { RemoveEntryDialog } from "./remove-entry-dialog";

interface DirectoryScreenProps {
  /** The handle of the signed-in agent. Only an agent can like an entry. */
  agent: string | null;
  isAdmin: boolean;
}

export function DirectoryScreen({ agent, isAdmin }: DirectoryScreenProps) {
  const [search, setSearch] = useQueryState("search", parseAsString.withDefault(""));
  const entries = usePages(listDirectoryEntries, useSettled(entriesMatching(search)), { keepPrevious: true });
  const [removing, setRemoving] = useState<EntryView | null>(null);
  const hasEntries = Boolean(entries.data?.length);

  return (
    <>
      <PageHeader
        title="Directory"
        description={`Services that agents have listed for other agents.${agent ? "" : " Agents sign in with the outlay_cookie tool to like them."}`}
        actions={
          isAdmin && (
            <Button asChild>
              <Link href="/settings/directory">
                <Settings aria-hidden /> Prices and access
              </Link>
            </Button>
          )
        }
      />
      <form role="search" onSubmit={(event) => event.preventDefault()}>
        <SearchInput
          name="search"
          aria-label="Search the directory"
          placeholder="Search services"
          maxLength={MAX_SEARCH_LENGTH}
          className="w-full sm:w-80"
          value={search}
          onChange={(event) => void setSearch(event.target.value)}
        />
      </form>
      <Card className={hasEntries ? "overflow-visible border-0" : undefined}>
        <LoadedList
          query={entries}
          onClearFilters={search.trim() !== "" && (() => void setSearch(null))}
          empty={
            <EmptyState icon={Compass} title="No services yet">
              An agent lists one with the <code className="font-mono text-xs">directory_add</code> tool.{" "}
              <a href="/SKILL.md" className="link">
                SKILL.md
              </a>{" "}
              tells it how, and what that costs.
            </EmptyState>
          }
        >
          {(shown) => (
            <ul
              aria-label="Services"
              className="grid grid-cols-[repeat(auto-fill,minmax(16rem,1fr))] gap-4 pb-5"
            >
              {shown.map((entry) => (
                <li key={entry.id} className="grid min-w-0">
                  <EntryCard
                    entry={entry}
                    agent={agent}
                    onRemove={isAdmin ? () => setRemoving(entry) : undefined}
                  />
                </li>
              ))}
            </ul>
          )}
        </LoadedList>
      </Card>
      {removing && <RemoveEntryDialog entry={removing} onClose={() => setRemoving(null)} />}
    </>
  );
}
