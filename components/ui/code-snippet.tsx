"use client";

import { useState } from "react";
import { CopyButton } from "./copy-button";
import { Segmented } from "./tabs";

export interface Snippet {
  label: string;
  code: string;
}

export function CodeSnippet({ label, code }: Snippet) {
  return (
    <div className="flex min-w-0 items-start rounded-md border bg-sunken">
      {/* Focusable, so that it can be scrolled from the keyboard. */}
      <pre
        tabIndex={0}
        role="group"
        aria-label={label}
        className="max-h-96 min-w-0 flex-1 overflow-auto rounded-md p-3 font-mono text-xs/5"
      >
        <code>{code}</code>
      </pre>
      <CopyButton text={code} label={`Copy ${label}`} className="m-1.5" />
    </div>
  );
}

/** The same example in several languages. */
export function CodeSnippets({ snippets }: { snippets: readonly [Snippet, ...Snippet[]] }) {
  const [chosen, setChosen] = useState(snippets[0].label);
  return (
    <div className="flex min-w-0 flex-col gap-2">
      <Segmented
        label="Language"
        value={chosen}
        onValueChange={setChosen}
        options={snippets.map(({ label }) => ({ value: label, label }))}
      />
      <CodeSnippet {...(snippets.find(({ label }) => label === chosen) ?? snippets[0])} />
    </div>
  );
}
