import { GET as publicKeys } from "@/app/.well-known/jwks.json/route";
import { GET as evidence } from "@/app/api/v1/evidence/route";
import { BundleCard } from "@/components/evidence/bundle-card";
import { CheckpointCard } from "@/components/evidence/checkpoint-card";
import { PublicKeyCard } from "@/components/evidence/public-key-card";
import { PageHeader } from "@/components/ui/page-header";
import { getEvidence, getPublicKeys } from "@/lib/contracts/evidence";
import { one, Prefetch } from "../prefetch";

export const metadata = { title: "Evidence" };

export default function EvidencePage() {
  return (
    <Prefetch reads={[one(getEvidence, evidence, {}), one(getPublicKeys, publicKeys, {})]}>
      <PageHeader
        title="Evidence"
        description="Decisions, ledger entries, mandates and admin actions are sealed into a signed hash chain within seconds."
      />
      <BundleCard />
      <div className="grid items-start gap-5 lg:grid-cols-2">
        <CheckpointCard />
        <PublicKeyCard />
      </div>
    </Prefetch>
  );
}
