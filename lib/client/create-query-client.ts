import { QueryClient } from "@tanstack/react-query";
import { ApiError } from "./call";

const FRESH_FOR_MS = 2_000;
const MAX_RETRIES = 2;

function mayPass(error: Error): boolean {
  return error instanceof ApiError && (error.status === 0 || error.status >= 500);
}

export function createQueryClient(): QueryClient {
  return new QueryClient({
    defaultOptions: {
      // The server may be on this very machine, so the browser's idea of being offline says little.
      queries: {
        networkMode: "always",
        staleTime: FRESH_FOR_MS,
        retry: (failures, error) => failures < MAX_RETRIES && mayPass(error),
      },
      // An approval made offline must fail now, not go through by itself an hour later.
      mutations: { networkMode: "always" },
    },
  });
}
