import { DeadLink } from "@/components/sign-in/dead-link";
import { LinkForm } from "@/components/sign-in/link-form";
import { StandalonePage } from "@/components/ui/standalone-page";
import { findLink } from "@/lib/features/people/one-time-links";
import { type PageWithSearch, readSearchParam } from "../search-params";

export const metadata = { title: "Choose a new password" };

export default async function ResetPasswordPage(page: PageWithSearch) {
  const token = await readSearchParam(page, "token");
  const link = await findLink("password_reset", token);
  if (!link) return <DeadLink />;
  return (
    <StandalonePage title={metadata.title}>
      <LinkForm kind="password_reset" token={token} email={link.email} />
    </StandalonePage>
  );
}
