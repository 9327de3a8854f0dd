import { ControlsCard } from "@/components/controls/controls-switches";
import { AccountCard } from "@/components/people/account-card";
import { AppearanceCard } from "@/components/settings/appearance-card";
import { requireUser } from "../require-user";

export const metadata = { title: "Settings" };

export default async function GeneralSettingsPage() {
  return (
    <>
      <ControlsCard />
      <AccountCard user={await requireUser()} />
      <AppearanceCard />
    </>
  );
}
