import { GET as entries } from "@/app/api/v1/decisions/[id]/entries/route";
import { GET as decision } from "@/app/api/v1/decisions/[id]/route";
import { DecisionScreen } from "@/components/decision/decision-screen";
import { getDecision, listDecisionEntries } from "@/lib/contracts/decisions";
import { one, Prefetch, subject } from "../../prefetch";

export const metadata = { title: "Decision" };

export default async function DecisionPage(props: { params: Promise<{ id: string }> }) {
  const params = await props.params;
  return (
    <Prefetch
      reads={[subject(getDecision, decision, { params }), one(listDecisionEntries, entries, { params })]}
    >
      <DecisionScreen id={params.id} />
    </Prefetch>
  );
}
