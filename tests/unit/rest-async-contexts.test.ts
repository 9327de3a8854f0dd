import { AsyncLocalStorage } from "node:async_hooks";
import { afterEach, expect, test, vi } from "vitest";
import { restAsyncContexts } from "@/lib/server/rest-async-contexts";

afterEach(() => vi.useRealTimers());

test("a store is disabled only while no work runs, and works again afterwards", async () => {
  vi.useFakeTimers();
  vi.spyOn(process, "versions", "get").mockReturnValueOnce({ ...process.versions, node: "20.19.0" });
  const working = restAsyncContexts();
  const store = new AsyncLocalStorage();
  const disable = vi.spyOn(store, "disable");
  const seen = [];
  const read = (value, wait?) =>
    working(() => store.run(value, async () => void seen.push((await wait, store.getStore()))));

  let finish;
  const slow = read("slow", new Promise((resolve) => (finish = resolve)));
  await read("quick");
  vi.advanceTimersByTime(60_000);
  expect(disable).not.toHaveBeenCalled();

  finish();
  await slow;
  vi.advanceTimersByTime(60_000);
  expect(disable).toHaveBeenCalledOnce();

  await read("later");
  expect(seen).toEqual(["quick", "slow", "later"]);
});
