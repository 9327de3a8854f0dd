import { getDirectoryThumbnail } from "@/lib/contracts/directory";
import { readThumbnail } from "@/lib/features/directory/read-entries";
import { route } from "@/lib/http/route";
import { admitDirectoryReader } from "@/lib/http/visitors/identify-visitor";

// An agent chose these bytes. Whatever follows their signature, a browser treats them as an image and runs nothing.
const IMAGE_ONLY = {
  "x-content-type-options": "nosniff",
  "content-security-policy": "default-src 'none'; sandbox",
  "cross-origin-resource-policy": "same-origin",
};

export const GET = route(getDirectoryThumbnail, async ({ request, params, query }) => {
  await admitDirectoryReader(request);
  const { thumbnail, thumbnailMime } = await readThumbnail(params.id);
  const caching = query.v ? "private, max-age=86400" : "no-store";
  return new Response(thumbnail, {
    headers: { "content-type": thumbnailMime, "cache-control": caching, ...IMAGE_ONLY },
  });
});
