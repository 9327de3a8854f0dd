import { GET as getPrices } from "@/app/api/v1/providers/[provider]/prices/route";
import { GET as getProviders } from "@/app/api/v1/providers/route";
import { ProviderCards } from "@/components/providers/provider-cards";
import { listModelPrices, listProviders, PROVIDERS } from "@/lib/contracts/providers";
import { one, Prefetch } from "../../prefetch";

export const metadata = { title: "Providers" };

export default function ProvidersPage() {
  const prices = PROVIDERS.map((provider) => one(listModelPrices, getPrices, { params: { provider } }));
  return (
    <Prefetch reads={[one(listProviders, getProviders, {}), ...prices]}>
      <ProviderCards />
    </Prefetch>
  );
}
