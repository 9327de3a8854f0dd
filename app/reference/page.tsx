import { ReferenceScreen } from "@/components/reference/reference-screen";
import { openApiDocument } from "@/lib/contracts/openapi";

export const metadata = { title: "API reference" };

export default function ReferencePage() {
  return <ReferenceScreen document={openApiDocument("/")} />;
}
