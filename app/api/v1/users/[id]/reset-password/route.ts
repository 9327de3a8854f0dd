import { resetPassword } from "@/lib/contracts/people";
import { startPasswordReset } from "@/lib/features/sign-in/change-passwords";
import { route } from "@/lib/http/route";

export const POST = route(resetPassword, ({ params, caller }) =>
  startPasswordReset({ id: params.id }, caller),
);
