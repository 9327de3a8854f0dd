import { useState } from "react";
import type { QueueItem } from "@/lib/contracts/queue";

export interface QueueEntry extends QueueItem {
  /** It has left the server's queue, and stays here so that the rows below it do not jump. */
  gone: boolean;
}

/** Rows keep their places whatever happens to them, and new ones join at the end. */
function mergeQueue(shown: readonly QueueEntry[], waiting: readonly QueueItem[]): QueueEntry[] {
  const merged = new Map(shown.map((entry) => [entry.decision.id, { ...entry, gone: true }]));
  for (const item of waiting) merged.set(item.decision.id, { ...item, gone: false });
  return [...merged.values()];
}

export function useQueueRows(waiting: QueueItem[] | undefined) {
  const [state, setState] = useState(() => ({ waiting, rows: mergeQueue([], waiting ?? []) }));
  if (state.waiting !== waiting) setState({ waiting, rows: mergeQueue(state.rows, waiting ?? []) });
  return {
    rows: state.rows,
    clearGone: () => setState({ waiting, rows: state.rows.filter((row) => !row.gone) }),
  };
}
