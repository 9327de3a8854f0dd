"use client";

import { createContext, use, type ReactNode } from "react";

const RANKS = { viewer: 0, reviewer: 1, admin: 2 };
export type ViewerRole = keyof typeof RANKS;

export interface Viewer {
  id: string;
  email: string;
  name: string | null;
  role: ViewerRole;
}

const ViewerContext = createContext<Viewer | null>(null);

export function ViewerProvider({ viewer, children }: { viewer: Viewer; children: ReactNode }) {
  return <ViewerContext value={viewer}>{children}</ViewerContext>;
}

/** The signed-in user. */
export function useViewer(): Viewer {
  const viewer = use(ViewerContext);
  if (!viewer) throw new Error("useViewer works only inside the control room's layout.");
  return viewer;
}

/** Whether to offer what needs this role. The server checks again, whatever is shown. */
export function useHasRole(role: ViewerRole): boolean {
  return RANKS[useViewer().role] >= RANKS[role];
}

/** The items of a list that the signed-in user's role may see. */
export function useAllowed<Item extends { role?: ViewerRole }>(items: readonly Item[]): Item[] {
  const rank = RANKS[useViewer().role];
  return items.filter((item) => rank >= RANKS[item.role ?? "viewer"]);
}
