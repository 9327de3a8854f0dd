import { parseAsString } from "nuqs/server";

export const AUDIT_FILTERS = { by: parseAsString, action: parseAsString, target: parseAsString };
