import { likeDirectoryEntry, unlikeDirectoryEntry } from "@/lib/contracts/directory";
import { setLike } from "@/lib/features/directory/like-entry";
import { route } from "@/lib/http/route";
import { authenticateVisitor } from "@/lib/http/visitors/identify-visitor";

const options = { identify: authenticateVisitor };

export const PUT = route(
  likeDirectoryEntry,
  ({ caller, params }) => setLike(caller, params.id, true),
  options,
);
export const DELETE = route(
  unlikeDirectoryEntry,
  ({ caller, params }) => setLike(caller, params.id, false),
  options,
);
