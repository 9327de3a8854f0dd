import * as api from "@/lib/contracts/installation";
import { getControls, setControls } from "@/lib/features/installation/controls";
import { route } from "@/lib/http/route";

export const GET = route(api.getControls, () => getControls());

export const PATCH = route(api.setControls, ({ caller, body }) => setControls(caller, body));
