import NextAuth from "next-auth";
import { NextRequest } from "next/server";
import { readBytes } from "@/lib/http/read-body";
import { errorResponse } from "@/lib/http/respond";
import { settings } from "@/lib/platform/settings";
import { authConfig } from "../auth-config";

/** next-auth builds its addresses from the request's, which behind a proxy is not the public one. */
async function atPublicAddress(request: NextRequest): Promise<NextRequest> {
  const { method, headers, nextUrl } = request;
  const url = settings().url + nextUrl.pathname + nextUrl.search;
  const body = method === "POST" ? Buffer.from(await readBytes(request)) : undefined;
  // NextRequest rewrites 127.0.0.1 as localhost, and an identity provider compares the address exactly.
  return Object.defineProperty(new NextRequest(url, { method, headers, body }), "url", { value: url });
}

async function handle(request: NextRequest): Promise<Response> {
  try {
    return await NextAuth(authConfig(request.headers)).handlers.POST(await atPublicAddress(request));
  } catch (error) {
    return errorResponse(error);
  }
}

export { handle as GET, handle as POST };
