import { listDecisionDeliveries } from "@/lib/contracts/webhooks";
import { findDecisionDeliveries } from "@/lib/features/webhooks/read-deliveries";
import { route } from "@/lib/http/route";

export const GET = route(listDecisionDeliveries, ({ params, query }) =>
  findDecisionDeliveries(params.id, query),
);
