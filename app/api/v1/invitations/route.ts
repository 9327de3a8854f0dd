import { inviteUser, listInvitations } from "@/lib/contracts/people";
import { invite, readInvitations } from "@/lib/features/people/invitations";
import { route } from "@/lib/http/route";

export const GET = route(listInvitations, ({ query }) => readInvitations(query));
export const POST = route(inviteUser, ({ body, caller }) => invite(body, caller));
