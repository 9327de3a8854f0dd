"use client";

import { useMutation } from "@tanstack/react-query";
import { KeyRound } from "lucide-react";
import { signIn } from "next-auth/react";
import { useEffect } from "react";
import { Button } from "@/components/ui/button";
import { Notice } from "@/components/ui/notice";
import { UNREACHABLE } from "@/lib/client/call";
import { useHydrated } from "@/lib/client/use-preferences";

interface SingleSignOnProps {
  provider: string;
  publicUrl: string;
  returnTo: string;
}

const CONTINUE = "#single-sign-on";

export function SingleSignOnButton({ provider, publicUrl, returnTo }: SingleSignOnProps) {
  const hydrated = useHydrated();
  const { mutate, isPending, isError } = useMutation({
    async mutationFn() {
      if (location.origin === publicUrl) return signIn("oidc", { redirectTo: returnTo });
      // The provider sends the browser back to the public address, so the cookies must be set there.
      location.assign(`${publicUrl}/login?${new URLSearchParams({ next: returnTo })}${CONTINUE}`);
    },
  });
  useEffect(() => {
    if (location.hash !== CONTINUE || location.origin !== publicUrl) return;
    history.replaceState(null, "", location.pathname + location.search);
    mutate();
  }, [mutate, publicUrl]);

  return (
    <div className="flex flex-col gap-4">
      <Button disabled={!hydrated} busy={isPending} onClick={() => mutate()}>
        <KeyRound aria-hidden /> Continue with {provider}
      </Button>
      {isError && <Notice tone="bad">{UNREACHABLE}</Notice>}
      <p className="flex items-center gap-3 text-xs text-muted before:flex-1 before:border-t before:border-line after:flex-1 after:border-t after:border-line">
        or
      </p>
    </div>
  );
}
