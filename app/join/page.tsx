import { ROLE_WORDS } from "@/components/people/role-words";
import { DeadLink } from "@/components/sign-in/dead-link";
import { LinkForm } from "@/components/sign-in/link-form";
import { StandalonePage } from "@/components/ui/standalone-page";
import { toInvitationView } from "@/lib/features/people/invitations";
import { findLink } from "@/lib/features/people/one-time-links";
import { type PageWithSearch, readSearchParam } from "../search-params";
import { SingleSignOn } from "../single-sign-on";

export const metadata = { title: "Join" };

export default async function JoinPage(page: PageWithSearch) {
  const token = await readSearchParam(page, "token");
  const link = await findLink("invitation", token);
  if (!link) return <DeadLink />;
  const { email, role } = toInvitationView(link);
  return (
    <StandalonePage title="Join Outlay" description={`You are invited as ${ROLE_WORDS[role].withArticle}.`}>
      <SingleSignOn returnTo="/" />
      <LinkForm kind="invitation" token={token} email={email} />
    </StandalonePage>
  );
}
