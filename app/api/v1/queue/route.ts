import { listQueue } from "@/lib/contracts/queue";
import { readQueue } from "@/lib/features/approvals/read-queue";
import { route } from "@/lib/http/route";

export const GET = route(listQueue, ({ query }) => readQueue(query));
