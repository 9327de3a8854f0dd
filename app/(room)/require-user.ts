import { headers } from "next/headers";
import { redirect } from "next/navigation";
import { cache } from "react";
import type { UserView } from "@/lib/contracts/sessions";
import { signInPath } from "@/lib/domain/return-path";
import { toUserView } from "@/lib/features/people/user-records";
import { readSession } from "@/lib/http/session-cookie";

/** The signed-in user. Anyone else is sent to sign in, and then back to the page that they asked for. */
export const requireUser = cache(async (): Promise<UserView> => {
  const sent = await headers();
  const signedIn = await readSession(sent);
  if (!signedIn) redirect(signInPath(sent.get("x-outlay-path")));
  return toUserView(signedIn.user);
});
