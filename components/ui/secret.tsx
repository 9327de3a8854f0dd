import { CopyButton } from "./copy-button";

/** A key, secret or link that the server will never show again. */
export function ShownOnceSecret({ label, value }: { label: string; value: string }) {
  return (
    <div role="group" aria-label={label} className="flex flex-col gap-1.5">
      <p className="font-medium">{label}</p>
      <div className="flex items-center gap-2 rounded-md border border-line-strong bg-sunken py-1 pr-1 pl-3">
        <code className="min-w-0 flex-1 py-1 font-mono text-xs break-all select-all">{value}</code>
        <CopyButton text={value} />
      </div>
      <p className="text-xs text-warn">Copy it now. It is shown only this once.</p>
    </div>
  );
}
