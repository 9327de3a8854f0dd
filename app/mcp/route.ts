import { serveMcp } from "@/lib/http/mcp/serve-mcp";

export const POST = serveMcp;
