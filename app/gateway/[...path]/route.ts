import { refuseOtherRoutes } from "@/lib/http/gateway-route";

export const GET = refuseOtherRoutes;
export const POST = refuseOtherRoutes;
export const PUT = refuseOtherRoutes;
export const PATCH = refuseOtherRoutes;
export const DELETE = refuseOtherRoutes;
