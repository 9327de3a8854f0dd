import { buildWeb } from "../../scripts/build-web.mjs";
import setupApi from "./setup-api";

export default async function setup() {
  await buildWeb();
  return setupApi();
}
