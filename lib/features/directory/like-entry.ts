import type { EntryView } from "@/lib/contracts/directory";
import type { AgentActor } from "@/lib/domain/actor";
import { sql } from "@/lib/platform/sql";
import { findEntry, noSuchEntry } from "./read-entries";

// The lock makes an entry that is being removed count as gone, where the foreign key would raise an error.
const LIKE = {
  text: `
    INSERT INTO directory_likes (entry_id, agent)
    SELECT id, $2 FROM directory_entries WHERE id = $1 FOR KEY SHARE ON CONFLICT DO NOTHING`,
};
const UNLIKE = { text: "DELETE FROM directory_likes WHERE entry_id = $1 AND agent = $2" };

export async function setLike(agent: AgentActor, id: string, liked: boolean): Promise<EntryView> {
  await sql(liked ? LIKE : UNLIKE, [id, agent.name]);
  const entry = await findEntry(agent, { id });
  if (!entry) throw noSuchEntry(id);
  return entry;
}
