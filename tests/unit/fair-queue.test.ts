import { expect, test } from "vitest";
import { FairQueue } from "@/lib/records/books/fair-queue";

test("a caller that comes last is in the next batch, and each caller keeps its order", () => {
  const queue = new FairQueue();
  for (let index = 0; index < 1000; index++) queue.add({ caller: "flood", index });
  queue.add({ caller: "quiet", index: 0 });

  const batch = queue.take(10);
  expect(batch).toContainEqual({ caller: "quiet", index: 0 });
  expect(batch.filter(({ caller }) => caller === "flood").map(({ index }) => index)).toEqual([
    0, 1, 2, 3, 4, 5, 6, 7, 8,
  ]);
  expect(queue.take(2000)).toHaveLength(991);
  expect(queue.isEmpty).toBe(true);
});
