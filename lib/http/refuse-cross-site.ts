import { OutlayError } from "@/lib/contracts/errors";
import { settings } from "@/lib/platform/settings";

const READS = ["GET", "HEAD", "OPTIONS"];

function comesFromOwnPage(headers: Headers): boolean {
  // The browser's own verdict holds whatever name or proxy it came through. It is sent over HTTPS and to localhost.
  const site = headers.get("sec-fetch-site");
  if (site !== null) return site === "same-origin" || site === "none";

  // Browsers name the origin of every write, so a request with neither header is not from a page.
  const origin = headers.get("origin");
  if (origin === null || origin === settings().url) return true;
  const hosts = [headers.get("host"), headers.get("x-forwarded-host")];
  return URL.canParse(origin) && hosts.includes(new URL(origin).host);
}

/** SameSite alone would trust a sibling subdomain, or another port on the same machine. */
export function refuseCrossSiteWrite({ method, headers }: Request): void {
  if (READS.includes(method) || comesFromOwnPage(headers)) return;
  throw new OutlayError(
    "forbidden",
    "A signed-in change must come from Outlay's own pages. From anywhere else, use an admin key.",
  );
}
