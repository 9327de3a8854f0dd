import * as api from "@/lib/contracts/evidence";
import { writeBundle } from "@/lib/features/evidence/write-bundle";
import { downloadHeaders, streamText } from "@/lib/http/download";
import { route } from "@/lib/http/route";
import { now } from "@/lib/platform/clock";

export const GET = route(api.downloadBundle, async ({ query, request, requestId }) => {
  const name = `outlay-evidence-${now().toISOString().slice(0, 10)}.jsonl`;
  return new Response(await streamText(writeBundle(query), request), {
    headers: downloadHeaders(name, api.downloadBundle.contentType, requestId),
  });
});
