import { GET as getInvitations } from "@/app/api/v1/invitations/route";
import { GET as getUsers } from "@/app/api/v1/users/route";
import { InvitationsCard } from "@/components/people/invitations-card";
import { UsersCard } from "@/components/people/users-card";
import { listInvitations, listUsers } from "@/lib/contracts/people";
import { AdminsOnly } from "../../admins-only";
import { pages, Prefetch } from "../../prefetch";

export const metadata = { title: "Users" };

export default function UsersPage() {
  return (
    <AdminsOnly>
      <Prefetch reads={[pages(listUsers, getUsers, {}), pages(listInvitations, getInvitations, {})]}>
        <UsersCard />
        <InvitationsCard />
      </Prefetch>
    </AdminsOnly>
  );
}
