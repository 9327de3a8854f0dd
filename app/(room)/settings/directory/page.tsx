import { GET } from "@/app/api/v1/directory/settings/route";
import { DirectorySettingsCard } from "@/components/directory/directory-settings-card";
import { getDirectorySettings } from "@/lib/contracts/directory";
import { AdminsOnly } from "../../admins-only";
import { one, Prefetch } from "../../prefetch";

export const metadata = { title: "Directory settings" };

export default function DirectorySettingsPage() {
  return (
    <AdminsOnly>
      <Prefetch reads={[one(getDirectorySettings, GET, {})]}>
        <DirectorySettingsCard />
      </Prefetch>
    </AdminsOnly>
  );
}
