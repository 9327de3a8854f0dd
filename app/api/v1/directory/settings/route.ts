import { getDirectorySettings, setDirectorySettings } from "@/lib/contracts/directory";
import {
  editDirectorySettings,
  readDirectorySettings,
  toSettingsView,
} from "@/lib/features/directory/directory-settings";
import { route } from "@/lib/http/route";

export const GET = route(getDirectorySettings, async () => toSettingsView(await readDirectorySettings()));
export const PATCH = route(setDirectorySettings, ({ caller, body }) => editDirectorySettings(caller, body));
