import type { ChargeView } from "@/lib/contracts/charges";
import { OutlayError } from "@/lib/contracts/errors";
import type { MerchantActor } from "@/lib/domain/actor";
import { merchantAccount } from "@/lib/domain/names";
import { sql } from "@/lib/platform/sql";
import { commitChange } from "@/lib/records/books/commit-change";
import { readDecisions } from "@/lib/records/decision-rows";
import { requireLine } from "../agents/find-agent";
import { decisionNeeds } from "../decisions/change-decision";
import { refundIn } from "../decisions/refund-decision";
import { prepaidLeft } from "../payments/move-money";
import { toChargeView } from "./create-charge";

/** To a merchant, any decision but its own draws does not exist. */
export async function voidCharge(merchant: MerchantActor, id: string): Promise<ChargeView> {
  const [draw] = await readDecisions(sql, [id]);
  if (draw?.origin !== "draw" || draw.counterparty !== merchantAccount(merchant.name))
    throw new OutlayError("not_found", `There is no charge "${id}".`);

  return commitChange({
    caller: draw.counterparty,
    needs: decisionNeeds(await requireLine(draw.agent), draw),
    apply(books) {
      const current = books.decision(id);
      if (current.state !== "refunded") refundIn(books, current, merchant);
      return toChargeView(current, prepaidLeft(books, current));
    },
  });
}
