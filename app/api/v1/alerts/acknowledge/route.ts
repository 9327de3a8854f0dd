import * as api from "@/lib/contracts/alerts";
import { acknowledgeAlerts } from "@/lib/features/alerts/acknowledge-alerts";
import { route } from "@/lib/http/route";

export const POST = route(api.acknowledgeAlerts, ({ caller, body }) => acknowledgeAlerts(caller, body));
