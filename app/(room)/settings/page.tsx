import { ControlsCard } from "@/components/controls/controls-switches";
import { AppearanceCard } from "@/components/settings/appearance-card";

export const metadata = { title: "Settings" };

export default function GeneralSettingsPage() {
  return (
    <>
      <ControlsCard />
      <AppearanceCard />
    </>
  );
}
