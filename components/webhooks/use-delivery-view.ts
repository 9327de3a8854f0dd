import { parseAsString, parseAsStringLiteral, useQueryStates } from "nuqs";
import { DELIVERY_STATUSES } from "@/lib/contracts/webhooks";

const PARAMETERS = {
  webhook: parseAsString,
  status: parseAsStringLiteral(DELIVERY_STATUSES),
  delivery: parseAsString,
};

/** The delivery log's filters and the delivery that is open, all kept in the URL. */
export function useDeliveryView() {
  return useQueryStates(PARAMETERS);
}
