import { databaseAnswers } from "@/lib/platform/postgres/ping";

/** Needs no key, so it says nothing but whether this process can take payments. */
export async function GET(): Promise<Response> {
  const healthy = await databaseAnswers();
  return Response.json(
    { status: healthy ? "ok" : "unavailable" },
    { status: healthy ? 200 : 503, headers: { "cache-control": "no-store" } },
  );
}
