import { backtestMandate } from "@/lib/contracts/backtests";
import { runBacktest } from "@/lib/features/backtests/run-backtest";
import { route } from "@/lib/http/route";

export const POST = route(backtestMandate, ({ params, body, query, request }) =>
  runBacktest(params.handle, body.mandate, query, request.signal),
);
