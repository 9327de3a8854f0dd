import { acceptInvitation } from "@/lib/contracts/people";
import { join } from "@/lib/features/people/invitations";
import { route } from "@/lib/http/route";

export const POST = route(acceptInvitation, ({ body }) => join(body));
