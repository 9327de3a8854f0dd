import { removeDirectoryEntry } from "@/lib/contracts/directory";
import { removeEntry } from "@/lib/features/directory/remove-entry";
import { route } from "@/lib/http/route";

export const DELETE = route(removeDirectoryEntry, ({ caller, params }) => removeEntry(caller, params));
