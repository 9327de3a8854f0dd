"use client";

import { useCallback, useState } from "react";
import { revealHidden } from "@/lib/domain/reveal-hidden";
import { cn } from "./cn";

interface TextProps {
  text: string;
  className?: string;
}

// Clipping also stops a pile of combining marks from painting over its neighbours.
const QUOTED = "overflow-hidden [unicode-bidi:isolate]";

/** Prose that an agent wrote, such as a purpose: quoted, never markup, two lines until asked for more. */
export function AgentText({ text, className }: TextProps) {
  const [expanded, setExpanded] = useState(false);
  const [clamped, setClamped] = useState(false);
  const watch = useCallback((element: HTMLElement | null) => {
    if (!element) return;
    const observer = new ResizeObserver(() => setClamped(element.scrollHeight > element.clientHeight + 1));
    observer.observe(element);
    return () => observer.disconnect();
  }, []);

  return (
    <div className={cn("relative min-w-0", className)}>
      <q
        ref={watch}
        className={cn(QUOTED, "wrap-anywhere", expanded ? "block whitespace-pre-wrap" : "line-clamp-2")}
      >
        <bdi>{revealHidden(text)}</bdi>
      </q>
      {(clamped || expanded) && (
        <button
          type="button"
          aria-expanded={expanded}
          className="quiet-link h-6 text-xs font-medium text-accent"
          onClick={() => setExpanded(!expanded)}
        >
          {expanded ? "Show less" : "Show all"}
        </button>
      )}
    </div>
  );
}

/** The same on one line, for a table whose row leads to the whole text. Its cell needs `md:max-w-0`. */
export function AgentTextLine({ text, className }: TextProps) {
  return (
    <q className={cn(QUOTED, "block truncate", className)}>
      <bdi>{revealHidden(text)}</bdi>
    </q>
  );
}

/** A name that an agent or outsider chose, such as a counterparty or a run. */
export function UntrustedName({ text, className }: TextProps) {
  return <bdi className={cn("wrap-anywhere", className)}>{revealHidden(text)}</bdi>;
}
