import { getSession } from "@/lib/contracts/sessions";
import { toUserView } from "@/lib/features/people/user-records";
import { authenticateSession } from "@/lib/http/authenticate";
import { route } from "@/lib/http/route";

export const GET = route(getSession, async ({ request }) =>
  toUserView((await authenticateSession(request)).user),
);
