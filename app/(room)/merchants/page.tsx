import { GET } from "@/app/api/v1/merchants/route";
import { MerchantsScreen } from "@/components/merchants/merchants-screen";
import { listMerchants } from "@/lib/contracts/merchants";
import { pages, Prefetch } from "../prefetch";

export const metadata = { title: "Merchants" };

export default function MerchantsPage() {
  return (
    <Prefetch reads={[pages(listMerchants, GET, { query: {} })]}>
      <MerchantsScreen />
    </Prefetch>
  );
}
