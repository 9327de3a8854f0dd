import { useEffect, useEffectEvent } from "react";
import { usePreferences } from "./use-preferences";

const TAKES_KEYS =
  'input:not([type="checkbox"]), textarea, select, [contenteditable], [role="dialog"], [role="alertdialog"], [role="menu"]';

/** Single-key shortcuts. They stay quiet while someone types, or a dialog or menu has the focus. */
export function useHotkeys(handlers: Record<string, ((event: KeyboardEvent) => void) | undefined>): void {
  const { shortcuts } = usePreferences();
  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    if (event.defaultPrevented || event.metaKey || event.ctrlKey || event.altKey) return;
    if (event.target instanceof Element && event.target.closest(TAKES_KEYS)) return;
    const handler = handlers[event.key];
    if (!handler) return;
    event.preventDefault();
    handler(event);
  });

  useEffect(() => {
    if (!shortcuts) return;
    const listener = (event: KeyboardEvent) => onKeyDown(event);
    window.addEventListener("keydown", listener);
    return () => window.removeEventListener("keydown", listener);
  }, [shortcuts]);
}
