import { Registry } from "prom-client";
import { readMetrics } from "@/lib/features/metrics/read-metrics";
import { authenticate, authorize, bearerKey } from "@/lib/http/authenticate";
import { errorResponse } from "@/lib/http/respond";
import { isSameSecret } from "@/lib/platform/crypto";
import { settings } from "@/lib/platform/settings";

/** OUTLAY_METRICS_KEY opens this route and no other, and works while the database is down. */
export async function GET(request: Request): Promise<Response> {
  try {
    const { metricsKey } = settings();
    const hasMetricsKey = metricsKey !== undefined && isSameSecret(bearerKey(request) ?? "", metricsKey);
    if (!hasMetricsKey) authorize(await authenticate(request), ["admin"]);
    return new Response(await readMetrics(), {
      headers: { "content-type": Registry.PROMETHEUS_CONTENT_TYPE, "cache-control": "no-store" },
    });
  } catch (error) {
    return errorResponse(error);
  }
}
