import { redirect } from "next/navigation";
import { LinkForm } from "@/components/sign-in/link-form";
import { StandalonePage } from "@/components/ui/standalone-page";
import { findLink } from "@/lib/features/people/one-time-links";
import { isSetUp } from "@/lib/features/people/set-up";
import { type PageWithSearch, readSearchParam } from "../search-params";

export const metadata = { title: "Set up" };

export default async function SetUpPage(page: PageWithSearch) {
  const token = await readSearchParam(page, "token");
  if (await isSetUp()) redirect("/login");
  if (!(await findLink("setup", token))) {
    return (
      <StandalonePage
        title="Open the set-up link"
        description="Outlay printed a one-time link when it started. Open the whole of it, or restart Outlay to get a new one."
      />
    );
  }
  return (
    <StandalonePage title="Create the first admin" description="You can invite everyone else afterwards.">
      <LinkForm kind="setup" token={token} />
    </StandalonePage>
  );
}
