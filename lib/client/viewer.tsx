"use client";

import { createContext, use, type ReactNode } from "react";
import { hasRole, type Role } from "@/lib/domain/actor";

export interface Viewer {
  id: string;
  email: string;
  name: string | null;
  role: Role;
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
export function useHasRole(role: Role): boolean {
  return hasRole(useViewer().role, role);
}

/** The items of a list that the signed-in user's role may see. */
export function useAllowed<Item extends { role?: Role }>(items: readonly Item[]): Item[] {
  const { role } = useViewer();
  return items.filter((item) => hasRole(role, item.role ?? "viewer"));
}
