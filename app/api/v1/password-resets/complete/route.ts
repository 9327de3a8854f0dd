import { completePasswordReset } from "@/lib/contracts/people";
import { finishPasswordReset } from "@/lib/features/sign-in/change-passwords";
import { route } from "@/lib/http/route";

export const POST = route(completePasswordReset, ({ body }) =>
  finishPasswordReset(body.token, body.password),
);
