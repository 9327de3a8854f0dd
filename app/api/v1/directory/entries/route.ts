import { listDirectoryEntries } from "@/lib/contracts/directory";
import { listEntries } from "@/lib/features/directory/read-entries";
import { route } from "@/lib/http/route";
import { admitDirectoryReader } from "@/lib/http/visitors/identify-visitor";

export const GET = route(listDirectoryEntries, async ({ request, query }) =>
  listEntries(await admitDirectoryReader(request), query),
);
