"use client";

import { TriangleAlert } from "lucide-react";
import { Button } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/states";

export interface BrokenPageProps {
  error: unknown;
  retry: () => void;
}

export function BrokenPage({ error, retry }: BrokenPageProps) {
  const digest = error instanceof Error && "digest" in error ? String(error.digest) : undefined;
  return (
    <div role="alert" className="pt-[12vh]">
      <h1 className="sr-only">Error</h1>
      <EmptyState
        icon={TriangleAlert}
        title="This page could not be shown"
        action={<Button onClick={() => retry()}>Try again</Button>}
      >
        {digest
          ? `The database may be out of reach. The server's log has the cause, under ${digest}.`
          : "Something went wrong in the browser."}
      </EmptyState>
    </div>
  );
}
