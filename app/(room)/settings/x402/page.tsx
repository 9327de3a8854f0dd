import { GET as payees } from "@/app/api/v1/x402/payees/route";
import { GET as settings } from "@/app/api/v1/x402/settings/route";
import { NetworksCard } from "@/components/x402/networks-card";
import { PayeesCard } from "@/components/x402/payees-card";
import { TreasuryCard } from "@/components/x402/treasury-card";
import { getX402Settings, listX402Payees } from "@/lib/contracts/x402";
import { AdminsOnly } from "../../admins-only";
import { one, pages, Prefetch } from "../../prefetch";

export const metadata = { title: "x402" };

export default function X402Page() {
  return (
    <AdminsOnly>
      <Prefetch reads={[one(getX402Settings, settings, {}), pages(listX402Payees, payees, {})]}>
        <TreasuryCard />
        <NetworksCard />
        <PayeesCard />
      </Prefetch>
    </AdminsOnly>
  );
}
