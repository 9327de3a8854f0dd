import { buildServer } from "../../scripts/build-server.mjs";
import { startSharedPostgres } from "./shared-postgres";

export default async function setup() {
  await buildServer();
  return startSharedPostgres();
}
