import { X } from "lucide-react";
import { UntrustedName } from "./agent-text";
import { Button } from "./button";

/** A filter that came with a link, and has no field of its own. */
export function FilterChip({
  label,
  value,
  onRemove,
}: {
  label: string;
  value: string;
  onRemove: () => void;
}) {
  return (
    <span className="flex h-8 max-w-full items-center gap-1 rounded-md bg-accent-soft pr-0.5 pl-2.5 text-accent max-md:h-10">
      {label}: <UntrustedName text={value} className="truncate font-medium" />
      <Button
        variant="ghost"
        size="icon"
        aria-label={`Remove the ${label.toLowerCase()} filter`}
        onClick={onRemove}
      >
        <X aria-hidden />
      </Button>
    </span>
  );
}
