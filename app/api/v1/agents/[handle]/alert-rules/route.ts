import * as api from "@/lib/contracts/alerts";
import { getAlertRules, setAlertRules } from "@/lib/features/alerts/alert-rules";
import { onAgent } from "@/lib/http/actions";
import { route } from "@/lib/http/route";

export const GET = route(api.getAlertRules, ({ params }) => getAlertRules(params.handle));

export const PATCH = route(api.setAlertRules, (call) => setAlertRules(onAgent(call), call.body));
