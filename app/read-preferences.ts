import { cookies } from "next/headers";
import { parsePreferences, type Preferences } from "@/lib/client/preferences";

/** What this browser last chose, so that the server draws the page as the browser will. */
export async function readPreferences(): Promise<Preferences> {
  const jar = await cookies();
  return parsePreferences((name) => jar.get(name)?.value, Date.now());
}
