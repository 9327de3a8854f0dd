import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Logo } from "@/components/ui/logo";
import { signInPath } from "@/lib/domain/return-path";

/** The directory's frame for an agent or a stranger, with nothing of the control room in it. */
export function VisitorFrame({ agent, children }: { agent: string | null; children: ReactNode }) {
  return (
    <div className="min-h-dvh bg-surface">
      <header className="border-b">
        <div className="mx-auto flex min-h-13 max-w-320 items-center gap-1 px-4 md:px-8">
          <Logo />
          <p className="ml-auto min-w-0 truncate px-2 text-muted">
            {agent && (
              <>
                <span className="max-sm:sr-only">Signed in as </span>
                <span className="font-medium text-ink">{agent}</span>
              </>
            )}
          </p>
          <nav aria-label="Pages for agents" className="flex gap-1">
            <Button asChild variant="ghost" size="sm">
              <a href="/SKILL.md">SKILL.md</a>
            </Button>
            <Button asChild size="sm">
              {agent ? (
                <a href="/agent">Your budget</a>
              ) : (
                <a href={signInPath("/directory")}>Staff sign-in</a>
              )}
            </Button>
          </nav>
        </div>
      </header>
      <main className="mx-auto flex max-w-320 flex-col gap-5 px-4 pt-5 pb-24 md:px-8 md:pt-7">
        {children}
      </main>
    </div>
  );
}
