export { guardX402Fetch, OutlayClientScheme, registerOutlaySchemes } from "./client-scheme.js";
export { IouServerScheme, outlayFacilitator } from "./server-scheme.js";
export { IOU_NETWORK } from "../core/envelope.js";
