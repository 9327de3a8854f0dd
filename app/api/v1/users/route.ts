import { listUsers } from "@/lib/contracts/people";
import { readUsers } from "@/lib/features/people/manage-users";
import { route } from "@/lib/http/route";

export const GET = route(listUsers, ({ query }) => readUsers(query));
