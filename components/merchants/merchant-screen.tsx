"use client";

import { ReceiptText } from "lucide-react";
import Link from "next/link";
import { useState } from "react";
import { DecisionsTable } from "@/components/ledger/decisions-table";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Card, CardBody } from "@/components/ui/card";
import { CodeSnippet } from "@/components/ui/code-snippet";
import { Stat, Stats } from "@/components/ui/facts";
import { Loaded, LoadedList } from "@/components/ui/loaded";
import { Money } from "@/components/ui/money";
import { PageHeader } from "@/components/ui/page-header";
import { EmptyState } from "@/components/ui/states";
import { ledgerHref } from "@/lib/client/addresses";
import { isZero } from "@/lib/client/money";
import { POLL_MS } from "@/lib/client/shared-reads";
import { useOperation, usePages } from "@/lib/client/use-operation";
import { useOrigin } from "@/lib/client/use-preferences";
import { useHasRole } from "@/lib/client/viewer";
import { listDecisions } from "@/lib/contracts/decisions";
import { getMerchant, type MerchantView } from "@/lib/contracts/merchants";
import { merchantAccount } from "@/lib/domain/names";
import { EditSiteDialog, RotateKeyDialog } from "./merchant-dialogs";
import { PayoutDialog, PayoutsCard } from "./payouts-card";
import { PrepaidCard } from "./prepaid-card";

const DIALOGS = { site: EditSiteDialog, key: RotateKeyDialog, payout: PayoutDialog };

function MerchantActions({ merchant }: { merchant: MerchantView }) {
  const [open, setOpen] = useState<keyof typeof DIALOGS>();
  const OpenDialog = open && DIALOGS[open];
  return (
    <>
      {!merchant.builtIn && (
        <>
          <Button onClick={() => setOpen("site")}>Change site</Button>
          <Button onClick={() => setOpen("key")}>Rotate key</Button>
        </>
      )}
      <Button variant="primary" disabled={isZero(merchant.earnings)} onClick={() => setOpen("payout")}>
        Record payout
      </Button>
      {OpenDialog && <OpenDialog merchant={merchant} onClose={() => setOpen(undefined)} />}
    </>
  );
}

function FirstSale() {
  const code = `import { OutlayMerchant, requirePayment } from "@outlay/sdk/selling";

// The key comes from OUTLAY_MERCHANT_KEY.
const merchant = new OutlayMerchant({ baseUrl: "${useOrigin()}", minimumPayment: "0.50" });

app.get("/report", merchant.express(), async (request, response) => {
  await requirePayment({ price: "0.05" });
  response.json({ report: "..." });
});`;
  return (
    <CardBody>
      <p className="text-muted">No payments yet. This Express route charges $0.05 a call:</p>
      <CodeSnippet label="An Express route" code={code} />
    </CardBody>
  );
}

function PaymentsCard({ merchant: { handle, builtIn } }: { merchant: MerchantView }) {
  const to = merchantAccount(handle);
  const decisions = usePages(listDecisions, { query: { to, limit: 20 } }, { pollMs: POLL_MS });
  return (
    <Card
      title="Payments"
      description="Open one to see its story, or to refund it."
      actions={
        <Link href={ledgerHref({ to })} prefetch={false} className="link">
          Search and export
        </Link>
      }
    >
      <LoadedList
        query={decisions}
        empty={builtIn ? <EmptyState compact icon={ReceiptText} title="No payments yet" /> : <FirstSale />}
      >
        {(rows) => <DecisionsTable decisions={rows} showsAgent showsCounterparty={false} />}
      </LoadedList>
    </Card>
  );
}

export function MerchantScreen({ handle }: { handle: string }) {
  const query = useOperation(getMerchant, { params: { handle } }, { pollMs: POLL_MS });
  const isAdmin = useHasRole("admin");
  return (
    <Loaded query={query}>
      {(merchant) => (
        <>
          <PageHeader
            back={{ href: "/merchants", label: "Merchants" }}
            title={<bdi>{handle}</bdi>}
            badge={merchant.builtIn && <Badge>Built in</Badge>}
            description={
              <span className="wrap-anywhere">
                Paid as <code className="font-mono text-xs">{merchantAccount(handle)}</code>.{" "}
                {!merchant.builtIn &&
                  `Sells from ${merchant.url ?? "any site"}. Its key ends in ${merchant.keyHint}.`}
              </span>
            }
            actions={isAdmin && <MerchantActions merchant={merchant} />}
          />
          <Stats>
            <Stat label="Earnings" note="Less refunds and payouts">
              <Money amount={merchant.earnings} />
            </Stat>
            <Stat label="Prepaid by agents" note="Not earned yet">
              <Money amount={merchant.prepaid} />
            </Stat>
          </Stats>
          <div className="grid items-start gap-5 xl:grid-cols-2">
            <PrepaidCard merchant={handle} />
            <PayoutsCard handle={handle} />
          </div>
          <PaymentsCard merchant={merchant} />
        </>
      )}
    </Loaded>
  );
}
