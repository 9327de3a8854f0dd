import * as api from "@/lib/contracts/alerts";
import { listAlerts } from "@/lib/features/alerts/list-alerts";
import { route } from "@/lib/http/route";

export const GET = route(api.listAlerts, ({ query }) => listAlerts(query));
