export function agentHref(handle: string): string {
  return `/agents/${encodeURIComponent(handle)}`;
}

export function merchantHref(handle: string): string {
  return `/merchants/${encodeURIComponent(handle)}`;
}

export function decisionHref(id: string): string {
  return `/decisions/${encodeURIComponent(id)}`;
}

export function ledgerHref(filters: Partial<Record<"agent" | "to" | "runId" | "search", string>>): string {
  return `/ledger?${new URLSearchParams(Object.entries(filters).filter(([, value]) => value))}`;
}
