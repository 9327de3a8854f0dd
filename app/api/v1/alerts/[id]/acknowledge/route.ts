import * as api from "@/lib/contracts/alerts";
import { acknowledgeAlert } from "@/lib/features/alerts/acknowledge-alerts";
import { route } from "@/lib/http/route";

export const POST = route(api.acknowledgeAlert, ({ caller, params }) => acknowledgeAlert(caller, params.id));
