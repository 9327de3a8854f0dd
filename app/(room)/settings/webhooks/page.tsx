import { GET } from "@/app/api/v1/webhooks/route";
import { DeliveriesCard } from "@/components/webhooks/deliveries-card";
import { WebhooksCard } from "@/components/webhooks/webhooks-card";
import { listWebhooks } from "@/lib/contracts/webhooks";
import { pages, Prefetch } from "../../prefetch";

export const metadata = { title: "Webhooks" };

export default function WebhooksPage() {
  return (
    <Prefetch reads={[pages(listWebhooks, GET, {})]}>
      <WebhooksCard />
      <DeliveriesCard />
    </Prefetch>
  );
}
