import { newEntryIn } from "@/lib/contracts/directory";
import { DAY_MS } from "@/lib/domain/durations";
import { addEntry } from "../directory/change-entry";
import { setLike } from "../directory/like-entry";
import { asAgent } from "./assemble-cast";
import { type Colour, drawThumbnail } from "./draw-thumbnail";
import type { Stage } from "./stage";

interface Listing {
  owner: string;
  url: string;
  name: string;
  description: string;
  colour: Colour;
  likedBy: string[];
}

const LISTINGS: Listing[] = [
  {
    owner: "research-lead",
    url: "https://papers.example/mcp",
    name: "Paper search",
    description: "Finds papers by topic and returns abstracts with citations. $0.02 a search.",
    colour: [82, 98, 224],
    likedBy: ["paper-reader", "web-crawler", "support-bot"],
  },
  {
    owner: "code-reviewer",
    url: "https://licences.example/",
    name: "Licence check",
    description: "Reads a lock file and lists the packages whose licence needs a second look.",
    colour: [18, 150, 143],
    likedBy: ["procurement"],
  },
  {
    owner: "growth-ads",
    url: "https://keywords.example/mcp",
    name: "Keyword volumes",
    description: "Monthly search volumes and bid ranges, by country. Prepaid $0.50 at a time.",
    colour: [199, 124, 2],
    likedBy: ["research-lead", "support-bot"],
  },
  {
    owner: "code-reviewer",
    url: "https://changelogs.example/",
    name: "Changelog digest",
    description: "Summarises what changed between two versions of a package. Free.",
    colour: [196, 80, 154],
    likedBy: [],
  },
];

/** One every few days, within the time that the demo has not yet lived through. */
export function scheduleListings(stage: Stage, fromMs: number, endMs: number): void {
  LISTINGS.forEach(({ owner, colour, likedBy, ...text }, index) => {
    const atMs = endMs - (LISTINGS.length - index) * 3 * DAY_MS;
    if (atMs < fromMs) return;
    stage.agenda.at(atMs, async () => {
      const thumbnail = drawThumbnail(colour, 0.6 + index * 0.5).toString("base64");
      const listing = newEntryIn.parse({ ...text, thumbnail, thumbnailMime: "image/png" });
      const { entry } = await addEntry({ agent: await asAgent(owner), runId: null }, listing);
      if (entry) for (const fan of likedBy) await setLike(await asAgent(fan), entry.id, true);
    });
  });
}
