const pending: (() => unknown)[] = [];

/** Registers something to undo when the test file ends. It must be harmless if already undone. */
export function onCleanup(undo: () => unknown) {
  pending.push(undo);
}

export async function cleanUp() {
  for (const undo of pending.splice(0).reverse()) await undo();
}
