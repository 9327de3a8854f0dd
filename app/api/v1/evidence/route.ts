import * as api from "@/lib/contracts/evidence";
import { getEvidence } from "@/lib/features/evidence/read-evidence";
import { route } from "@/lib/http/route";

export const GET = route(api.getEvidence, () => getEvidence());
