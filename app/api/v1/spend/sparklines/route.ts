import { listSparklines } from "@/lib/contracts/insights";
import { readSparklines } from "@/lib/features/spend/read-sparklines";
import { route } from "@/lib/http/route";

export const GET = route(listSparklines, ({ query }) => readSparklines(query));
