// Next renders inside AsyncLocalStorage. Before Node 24, its first use switches on hooks that slow every promise
// in the process, payments included, and they stay on until each store is disabled. A store enables itself again
// when it is next used.
import { AsyncLocalStorage } from "node:async_hooks";

const FIRST_NODE_WITHOUT_HOOKS = 24;
/** Rendering can go on for a moment after its request has ended. */
const REST_AFTER_MS = 3000;

/** Gives a wrapper for all work that uses such stores. They are disabled once none has run for a while. */
export function restAsyncContexts(): (work: () => Promise<void>) => Promise<void> {
  if (Number.parseInt(process.versions.node) >= FIRST_NODE_WITHOUT_HOOKS) return (work) => work();

  const stores = watchStores();
  let running = 0;
  const rest = setTimeout(() => {
    if (running > 0) return;
    for (const store of stores) store.disable();
    stores.clear();
  }, REST_AFTER_MS).unref();

  return async (work) => {
    running++;
    try {
      await work();
    } finally {
      running--;
      rest.refresh();
    }
  };
}

/** Next and React keep their stores to themselves, so this notes each one as it is used. */
function watchStores(): Set<AsyncLocalStorage<unknown>> {
  const stores = new Set<AsyncLocalStorage<unknown>>();
  const prototype: { run: AsyncLocalStorage<unknown>["run"] } = AsyncLocalStorage.prototype;
  prototype.run = new Proxy(prototype.run, {
    apply(run, store: AsyncLocalStorage<unknown>, args): unknown {
      stores.add(store);
      return Reflect.apply(run, store, args);
    },
  });
  return stores;
}
