import { writeSkill } from "@/lib/http/mcp/write-skill";
import { errorResponse } from "@/lib/http/respond";

const HEADERS = {
  "content-type": "text/markdown; charset=utf-8",
  "cache-control": "no-cache",
  "x-content-type-options": "nosniff",
};

export function GET(): Promise<Response> {
  return writeSkill().then((skill) => new Response(skill, { headers: HEADERS }), errorResponse);
}
