import { listDeliveries } from "@/lib/contracts/webhooks";
import { findDeliveries } from "@/lib/features/webhooks/read-deliveries";
import { route } from "@/lib/http/route";

export const GET = route(listDeliveries, ({ query }) => findDeliveries(query));
