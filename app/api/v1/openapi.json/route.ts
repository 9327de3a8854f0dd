import * as api from "@/lib/contracts/installation";
import { openApiDocument } from "@/lib/contracts/openapi";
import { route } from "@/lib/http/route";
import { settings } from "@/lib/platform/settings";

export const GET = route(api.getOpenApiDocument, () => openApiDocument(settings().url));
