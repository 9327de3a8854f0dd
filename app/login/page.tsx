import { headers } from "next/headers";
import { redirect } from "next/navigation";
import { SignInForm } from "@/components/sign-in/sign-in-form";
import { Notice } from "@/components/ui/notice";
import { StandalonePage } from "@/components/ui/standalone-page";
import { SINGLE_SIGN_ON_REFUSALS } from "@/lib/contracts/sessions";
import { safeReturnPath } from "@/lib/domain/return-path";
import { isSetUp } from "@/lib/features/people/set-up";
import { readSession } from "@/lib/http/session-cookie";
import { type PageWithSearch, readSearchParam } from "../search-params";
import { SingleSignOn } from "../single-sign-on";

export const metadata = { title: "Sign in" };

/** next-auth sends a failed single sign-on back here. Only known words are shown, never the address's own. */
async function readFailure(page: PageWithSearch): Promise<string | undefined> {
  if (!(await readSearchParam(page, "error"))) return undefined;
  const refusal = new Map(Object.entries(SINGLE_SIGN_ON_REFUSALS)).get(await readSearchParam(page, "code"));
  return refusal ?? "Signing in did not finish. Try again; if it keeps failing, Outlay's log has the cause.";
}

export default async function SignInPage(page: PageWithSearch) {
  const returnTo = safeReturnPath(await readSearchParam(page, "next"));
  if (await readSession(await headers())) redirect(returnTo);
  const failure = await readFailure(page);
  return (
    <StandalonePage title="Sign in to Outlay">
      {!(await isSetUp()) && (
        <Notice tone="accent">
          There is no admin yet. Open the one-time link that Outlay printed when it started.
        </Notice>
      )}
      {failure && <Notice tone="bad">{failure}</Notice>}
      <SingleSignOn returnTo={returnTo} />
      <SignInForm returnTo={returnTo} />
    </StandalonePage>
  );
}
