import type { Role } from "@/lib/domain/actor";

export const ROLE_WORDS: Record<Role, { label: string; withArticle: string; may: string }> = {
  viewer: {
    label: "Viewer",
    withArticle: "a viewer",
    may: "Sees agents, spending and decisions, and changes nothing.",
  },
  reviewer: {
    label: "Reviewer",
    withArticle: "a reviewer",
    may: "Approves and rejects requests, and can pause or revoke an agent.",
  },
  admin: {
    label: "Admin",
    withArticle: "an admin",
    may: "Does everything: agents, mandates, balances, users and settings.",
  },
};
