import { getDelivery } from "@/lib/contracts/webhooks";
import { findDelivery } from "@/lib/features/webhooks/read-deliveries";
import { route } from "@/lib/http/route";

export const GET = route(getDelivery, ({ params }) => findDelivery(params.id));
