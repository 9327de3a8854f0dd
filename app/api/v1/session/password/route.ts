import { changePassword } from "@/lib/contracts/people";
import { changeOwnPassword } from "@/lib/features/sign-in/change-passwords";
import { authenticateSession } from "@/lib/http/authenticate";
import { clientAddress } from "@/lib/http/session-cookie";
import { route } from "@/lib/http/route";

export const POST = route(changePassword, async ({ request, body }) =>
  changeOwnPassword(await authenticateSession(request), body, clientAddress(request.headers)),
);
