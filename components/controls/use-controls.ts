import { useAction } from "@/lib/client/use-action";
import { useOperation } from "@/lib/client/use-operation";
import { useHasRole } from "@/lib/client/viewer";
import { getControls, setControls } from "@/lib/contracts/installation";
import type { Controls } from "@/lib/domain/evaluate";

export function useControls() {
  const query = useOperation(getControls, {});
  const action = useAction(setControls, { toastErrors: true });
  const isAdmin = useHasRole("admin");
  const isReviewer = useHasRole("reviewer");
  return {
    query,
    controls: query.data,
    busy: action.busy,
    change: (body: Partial<Controls>) => action.run({ body }),
    /** A reviewer may tighten, and only an admin may loosen. */
    mayFlip: (name: keyof Controls) => (query.data?.[name] ? isAdmin : isReviewer),
  };
}
