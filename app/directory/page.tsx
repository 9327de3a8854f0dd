import { headers } from "next/headers";
import { GET as entries } from "@/app/api/v1/directory/entries/route";
import { DirectoryScreen } from "@/components/directory/directory-screen";
import { entriesMatching } from "@/components/directory/entries-matching";
import { VisitorFrame } from "@/components/directory/visitor-frame";
import { listDirectoryEntries } from "@/lib/contracts/directory";
import { readSession } from "@/lib/http/session-cookie";
import { readAgentSession } from "@/lib/http/visitors/identify-visitor";
import RoomLayout from "../(room)/layout";
import { pages, Prefetch } from "../(room)/prefetch";
import { type PageWithSearch, readSearchParam } from "../search-params";

export const metadata = { title: "Directory" };

/** It stands outside the control room's routes, because agents and strangers see it too. */
export default async function DirectoryPage(props: PageWithSearch) {
  const sent = await headers();
  const [staff, agent] = await Promise.all([readSession(sent), readAgentSession(sent)]);
  const shown = entriesMatching(await readSearchParam(props, "search"));
  const screen = (
    <Prefetch reads={[pages(listDirectoryEntries, entries, shown)]}>
      <DirectoryScreen agent={agent?.name ?? null} isAdmin={staff?.user.role === "admin"} />
    </Prefetch>
  );
  return staff ? (
    <RoomLayout>{screen}</RoomLayout>
  ) : (
    <VisitorFrame agent={agent?.name ?? null}>{screen}</VisitorFrame>
  );
}
