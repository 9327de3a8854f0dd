import { setUp } from "@/lib/contracts/sessions";
import { createFirstAdmin } from "@/lib/features/people/set-up";
import { route } from "@/lib/http/route";

export const POST = route(setUp, ({ body }) => createFirstAdmin(body));
