import * as api from "@/lib/contracts/charges";
import { createToken } from "@/lib/features/charges/tokens";
import { readRunId } from "@/lib/http/read-headers";
import { route } from "@/lib/http/route";

export const POST = route(api.createToken, ({ caller, body, request }) =>
  createToken(caller, { ...body, runId: readRunId(request) }),
);
