const STORE = Symbol.for("outlay.singletons");

/** One value for the whole process. Next bundles its own copy of each module, so a module's state is not. */
export function singleton<Value>(name: string, create: () => Value): Value {
  const store = ((globalThis as { [STORE]?: Map<string, unknown> })[STORE] ??= new Map<string, unknown>());
  if (!store.has(name)) store.set(name, create());
  return store.get(name) as Value;
}
