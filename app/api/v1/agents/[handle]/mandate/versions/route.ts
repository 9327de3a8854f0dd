import * as api from "@/lib/contracts/agents";
import { listMandateVersions } from "@/lib/features/agents/read-agents";
import { route } from "@/lib/http/route";

export const GET = route(api.listMandateVersions, ({ params, query }) =>
  listMandateVersions(params.handle, query),
);
