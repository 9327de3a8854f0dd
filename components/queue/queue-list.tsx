"use client";

import { useRouter } from "next/navigation";
import { parseAsArrayOf, parseAsString, useQueryState } from "nuqs";
import { useState } from "react";
import { hasApproved, useReview, type ReviewAction } from "@/components/review/use-review";
import { Button } from "@/components/ui/button";
import { Kbd } from "@/components/ui/kbd";
import { Checkbox } from "@/components/ui/toggle";
import { decisionHref } from "@/lib/client/addresses";
import { useHotkeys } from "@/lib/client/use-hotkeys";
import { useHasRole, useViewer } from "@/lib/client/viewer";
import { BulkReview, type BulkAction } from "./bulk-review";
import { noteIdOf, QueueRow, rowIdOf } from "./queue-row";
import type { QueueEntry } from "./use-queue-rows";

/** The selection lives in the URL, which servers and proxies keep short. */
const MAX_SELECTED = 100;
const selectionParser = parseAsArrayOf(parseAsString).withDefault([]);

const idOf = (entry: QueueEntry) => entry.decision.id;

function focusRow(entry: QueueEntry | undefined) {
  const row = entry && document.getElementById(rowIdOf(idOf(entry)));
  row?.focus({ preventScroll: true });
  row?.scrollIntoView({ block: "nearest" });
}

export function QueueList({ rows, onClearGone }: { rows: QueueEntry[]; onClearGone: () => void }) {
  const router = useRouter();
  const viewer = useViewer();
  const canReview = useHasRole("reviewer");
  const { attempts, review } = useReview();
  const [selectedIds, setSelectedIds] = useQueryState("selected", selectionParser);
  const [currentId, setCurrentId] = useState<string>();
  const [notes, setNotes] = useState<Record<string, string>>({});
  const [confirming, setConfirming] = useState<BulkAction | null>(null);

  const isWaiting = (entry: QueueEntry) =>
    !entry.gone && (attempts[idOf(entry)]?.answer?.status ?? "queued") === "queued";
  const waiting = rows.filter(isWaiting);
  const selected = canReview ? waiting.filter((entry) => selectedIds.includes(idOf(entry))) : [];
  const at = rows.findIndex((entry) => idOf(entry) === currentId);
  const current = rows[at];
  const next = rows.slice(at + 1).find(isWaiting);
  const goneCount = rows.filter((entry) => entry.gone).length;
  // Whoever answered the last of them, the dialog must not come back with the next selection.
  if (confirming && selectedIds.length === 0) setConfirming(null);

  const select = (ids: string[]) => void setSelectedIds(ids.slice(0, MAX_SELECTED));
  const setNote = (id: string, note: string) => setNotes((all) => ({ ...all, [id]: note }));

  function toggle(entry: QueueEntry) {
    select(
      (selected.includes(entry) ? selected.filter((other) => other !== entry) : [...selected, entry]).map(
        idOf,
      ),
    );
  }

  function writeNote(id: string) {
    setNote(id, notes[id] ?? "");
    document.getElementById(noteIdOf(id))?.focus();
  }

  function decide(entry: QueueEntry, action: ReviewAction) {
    // The button is about to go, and would take the focus with it.
    document.getElementById(rowIdOf(idOf(entry)))?.focus({ preventScroll: true });
    return review(idOf(entry), action, notes[idOf(entry)] ?? "");
  }

  async function decideByKey(action: BulkAction, { repeat }: KeyboardEvent) {
    // A key held down must not run through the queue.
    if (repeat || !canReview) return;
    if (selected.length > 0) return setConfirming(action);
    if (!current) return focusRow(next);
    if (!isWaiting(current) || (action === "approve" && hasApproved(current.decision, viewer.id))) return;
    const result = await decide(current, action);
    if (result === "done" && document.activeElement?.id === rowIdOf(idOf(current))) focusRow(next);
  }

  const actionable = canReview && current && isWaiting(current) ? current : undefined;
  useHotkeys({
    j: () => focusRow(next),
    k: () => focusRow(at === -1 ? next : rows.slice(0, at).findLast(isWaiting)),
    a: (event) => void decideByKey("approve", event),
    r: (event) => void decideByKey("reject", event),
    x: actionable && (() => toggle(actionable)),
    n: actionable && (() => writeNote(idOf(actionable))),
    o: current && (() => router.push(decisionHref(idOf(current)))),
  });

  const allSelected = selected.length > 0 && selected.length >= Math.min(waiting.length, MAX_SELECTED);
  return (
    <>
      <div className="flex h-11 items-center gap-3 border-b pr-2 pl-4 text-xs text-muted">
        {canReview && (
          <Checkbox
            aria-label="Select all"
            disabled={waiting.length === 0}
            checked={allSelected || (selected.length > 0 && "indeterminate")}
            onCheckedChange={() => select(allSelected ? [] : waiting.map(idOf))}
          />
        )}
        <span className="mr-auto font-medium">Oldest first</span>
        {goneCount > 0 && (
          <Button variant="ghost" size="sm" onClick={onClearGone}>
            Clear {goneCount} decided
          </Button>
        )}
        {canReview && (
          <p className="flex items-center gap-1 pr-2 max-lg:hidden">
            <Kbd>j</Kbd> <Kbd>k</Kbd> move <Kbd className="ml-2">a</Kbd> approve <Kbd className="ml-2">r</Kbd>{" "}
            reject
          </p>
        )}
      </div>
      <ul aria-label="Requests" className="divide-y">
        {rows.map((entry) => {
          const id = idOf(entry);
          return (
            <QueueRow
              key={id}
              entry={entry}
              attempt={attempts[id] ?? {}}
              decided={!isWaiting(entry)}
              current={entry === current}
              selected={selected.includes(entry)}
              note={notes[id]}
              onFocus={() => setCurrentId(id)}
              onToggle={() => toggle(entry)}
              onNote={(note) => setNote(id, note)}
              onWriteNote={() => writeNote(id)}
              onReview={(action) => void decide(entry, action)}
            />
          );
        })}
      </ul>
      <BulkReview
        decisions={selected.map((entry) => entry.decision)}
        confirming={confirming}
        onConfirming={setConfirming}
        review={review}
        onSelect={select}
      />
    </>
  );
}
