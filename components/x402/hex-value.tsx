import { CopyButton } from "@/components/ui/copy-button";

/** An address or a hash in full, since a look-alike differs only in its middle. */
export function HexValue({ name, value }: { name: string; value: string }) {
  return (
    <span className="flex items-center gap-1">
      <code className="min-w-0 text-left font-mono text-xs break-all">{value}</code>
      <CopyButton text={value} label={`Copy the ${name}`} className="shrink-0" />
    </span>
  );
}
