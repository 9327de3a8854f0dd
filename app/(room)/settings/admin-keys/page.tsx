import { GET } from "@/app/api/v1/admin-keys/route";
import { AdminKeysCard } from "@/components/people/admin-keys-card";
import { listAdminKeys } from "@/lib/contracts/people";
import { settings } from "@/lib/platform/settings";
import { AdminsOnly } from "../../admins-only";
import { pages, Prefetch } from "../../prefetch";

export const metadata = { title: "Admin keys" };

// A component of its own, so that the settings are read for a request and not during the build.
function AdminKeys() {
  return <AdminKeysCard hasKeyInSettings={settings().adminKey !== undefined} />;
}

export default function AdminKeysPage() {
  return (
    <AdminsOnly>
      <Prefetch reads={[pages(listAdminKeys, GET, {})]}>
        <AdminKeys />
      </Prefetch>
    </AdminsOnly>
  );
}
