import { cancelInvitation } from "@/lib/contracts/people";
import { withdrawInvitation } from "@/lib/features/people/invitations";
import { route } from "@/lib/http/route";

export const DELETE = route(cancelInvitation, ({ params, caller }) => withdrawInvitation(params.id, caller));
