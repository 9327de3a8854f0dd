import * as api from "@/lib/contracts/installation";
import { listAuditRecords } from "@/lib/features/installation/list-audit-records";
import { route } from "@/lib/http/route";

export const GET = route(api.listAuditRecords, ({ query }) => listAuditRecords(query));
