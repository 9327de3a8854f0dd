import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";

/** Saves exactly the text that the page was given, where a second request might get something newer. */
export function SaveTextButton({
  text,
  name,
  children,
}: {
  text: string;
  name: string;
  children: ReactNode;
}) {
  return (
    <Button asChild size="sm">
      <a href={`data:application/octet-stream,${encodeURIComponent(`${text}\n`)}`} download={name}>
        <Download aria-hidden />
        {children}
      </a>
    </Button>
  );
}
