import { headers } from "next/headers";
import { redirect } from "next/navigation";
import { SignInForm } from "@/components/sign-in/sign-in-form";
import { Notice } from "@/components/ui/notice";
import { StandalonePage } from "@/components/ui/standalone-page";
import { safeReturnPath } from "@/lib/domain/return-path";
import { isSetUp } from "@/lib/features/people/set-up";
import { readSession } from "@/lib/http/session-cookie";
import { type PageWithSearch, readSearchParam } from "../search-params";

export const metadata = { title: "Sign in" };

export default async function SignInPage(page: PageWithSearch) {
  const returnTo = safeReturnPath(await readSearchParam(page, "next"));
  if (await readSession(await headers())) redirect(returnTo);
  return (
    <StandalonePage title="Sign in to Outlay">
      {!(await isSetUp()) && (
        <Notice tone="accent">
          There is no admin yet. Open the one-time link that Outlay printed when it started.
        </Notice>
      )}
      <SignInForm returnTo={returnTo} />
    </StandalonePage>
  );
}
