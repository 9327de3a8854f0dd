"use client";

import { QueryClientProvider } from "@tanstack/react-query";
import { NuqsAdapter } from "nuqs/adapters/next/app";
import { useState, type CSSProperties, type ReactNode } from "react";
import { Toaster } from "sonner";
import { createQueryClient } from "@/lib/client/create-query-client";
import type { Preferences } from "@/lib/client/preferences";
import { PreferencesProvider } from "@/lib/client/use-preferences";

const TOAST_COLOURS = {
  "--normal-bg": "var(--raised)",
  "--normal-text": "var(--ink)",
  "--normal-border": "var(--line-strong)",
  fontFamily: "inherit",
} as CSSProperties;

export function Providers({ preferences, children }: { preferences: Preferences; children: ReactNode }) {
  const [queryClient] = useState(createQueryClient);
  return (
    <PreferencesProvider initial={preferences}>
      <QueryClientProvider client={queryClient}>
        <NuqsAdapter>{children}</NuqsAdapter>
        <Toaster
          style={TOAST_COLOURS}
          mobileOffset={{ bottom: 72 }}
          toastOptions={{ descriptionClassName: "text-muted!" }}
        />
      </QueryClientProvider>
    </PreferencesProvider>
  );
}
