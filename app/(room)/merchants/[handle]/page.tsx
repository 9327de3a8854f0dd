import { GET } from "@/app/api/v1/merchants/[handle]/route";
import { MerchantScreen } from "@/components/merchants/merchant-screen";
import { getMerchant } from "@/lib/contracts/merchants";
import { normalizeMerchantHandle } from "@/lib/domain/names";
import { Prefetch, subject } from "../../prefetch";

interface Props {
  params: Promise<{ handle: string }>;
}

const handleOf = async ({ params }: Props) =>
  normalizeMerchantHandle(decodeURIComponent((await params).handle));

export async function generateMetadata(props: Props) {
  return { title: await handleOf(props) };
}

export default async function MerchantPage(props: Props) {
  const handle = await handleOf(props);
  return (
    <Prefetch reads={[subject(getMerchant, GET, { params: { handle } })]}>
      <MerchantScreen handle={handle} />
    </Prefetch>
  );
}
