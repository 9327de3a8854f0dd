import { useRef } from "react";

/**
 * Reads uncontrolled fields by name when their form is sent. Unlike state, this keeps what a password manager
 * or a quick typist put there before the page's scripts had loaded.
 */
export function useTypedValues() {
  const ref = useRef<HTMLDivElement>(null);
  const typed = (name: string) =>
    ref.current?.querySelector<HTMLInputElement>(`[name="${name}"]`)?.value ?? "";
  return { ref, typed };
}
