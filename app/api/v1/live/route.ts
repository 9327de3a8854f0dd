import * as api from "@/lib/contracts/installation";
import { liveStream } from "@/lib/http/live-stream";
import { route } from "@/lib/http/route";

export const GET = route(api.streamChanges, () => liveStream());
