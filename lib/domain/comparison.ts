import type { Status } from "./decision";
import { atLeastZero, type Nanos } from "./money";
import type { Outcome } from "./replay";

export type StatusCounts = Record<Status, number>;

/** How the same requests fare under the current mandate and a proposed one. */
export class Comparison {
  total = 0;
  changed = 0;
  readonly current: StatusCounts = { approved: 0, queued: 0, rejected: 0 };
  readonly proposed: StatusCounts = { approved: 0, queued: 0, rejected: 0 };
  stopped: Nanos = 0n;
  allowed: Nanos = 0n;
  extraReviews = 0;
  savedReviews = 0;

  /** Says whether the answer changes. */
  add(current: Outcome, proposed: Outcome): boolean {
    this.total++;
    this.current[current.status]++;
    this.proposed[proposed.status]++;
    if (current.status === proposed.status) return false;

    this.changed++;
    this.stopped += atLeastZero(current.cost - proposed.cost);
    this.allowed += atLeastZero(proposed.cost - current.cost);
    if (proposed.status === "queued") this.extraReviews++;
    if (current.status === "queued") this.savedReviews++;
    return true;
  }
}
