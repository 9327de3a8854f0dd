import { useQueryClient, type QueryClient } from "@tanstack/react-query";
import { useEffect, useState } from "react";
import { streamChanges, type LiveTopic } from "@/lib/contracts/installation";
import { ApiError } from "./call";

const RECONNECT_AFTER_MS = 1_000;
const MIN_REFRESH_GAP_MS = 200;
/** The server ends each stream after a minute, so one failure is routine. */
const FAILURES_BEFORE_OFFLINE = 5;

/** The reads, under /api/v1/, that each topic makes stale. */
const STALE_READS: Record<LiveTopic, RegExp> = {
  decision: /^\/api\/v1\/(queue|decisions|agents)/,
  agent: /^\/api\/v1\/(queue|agents|audit)/,
  controls: /^\/api\/v1\/controls/,
  alert: /^\/api\/v1\/alerts/,
};
const TOPICS = Object.keys(STALE_READS) as LiveTopic[];

/** Refreshes at once, and folds whatever arrives meanwhile into one more refresh. */
function createRefresher(queryClient: QueryClient): (topic: LiveTopic) => Promise<void> {
  const running = new Set<LiveTopic>();
  const wanted = new Set<LiveTopic>();
  return async (topic) => {
    wanted.add(topic);
    if (running.has(topic)) return;
    running.add(topic);
    while (wanted.delete(topic)) {
      await Promise.all([
        queryClient.invalidateQueries({
          predicate: ({ queryKey }) => STALE_READS[topic].test(String(queryKey[0])),
        }),
        new Promise((resolve) => setTimeout(resolve, MIN_REFRESH_GAP_MS)),
      ]);
    }
    running.delete(topic);
  };
}

/** Keeps what is on screen current. Returns false while the server cannot be heard. */
export function useLiveUpdates(): boolean {
  const queryClient = useQueryClient();
  const [failures, setFailures] = useState(0);

  useEffect(() => {
    const refresh = createRefresher(queryClient);
    let stream: EventSource | undefined;
    let retry: ReturnType<typeof setTimeout> | undefined;

    function disconnect() {
      clearTimeout(retry);
      stream?.close();
    }

    function connect() {
      disconnect();
      // A browser allows six connections to a host, which hidden tabs would use up.
      if (document.hidden) return;
      stream = new EventSource(streamChanges.path);
      stream.onopen = () => {
        setFailures(0);
        // Anything may have happened while nobody was listening.
        TOPICS.forEach((topic) => void refresh(topic));
      };
      stream.onmessage = ({ data }) => {
        const topic = TOPICS.find((known) => known === data);
        if (topic) void refresh(topic);
      };
      stream.onerror = () => {
        setFailures((count) => count + 1);
        // The browser reconnects by itself unless it was refused. Only an ordinary read says why.
        if (stream?.readyState !== EventSource.CLOSED) return;
        void refresh("controls");
        retry = setTimeout(connect, RECONNECT_AFTER_MS);
      };
    }

    connect();
    document.addEventListener("visibilitychange", connect);
    return () => {
      disconnect();
      document.removeEventListener("visibilitychange", connect);
    };
  }, [queryClient]);

  useEffect(
    () =>
      queryClient.getQueryCache().subscribe((event) => {
        const error: unknown =
          event.type === "updated" && event.action.type === "error" && event.action.error;
        // The session has ended. Loading the page again leads to sign-in, and back here afterwards.
        if (error instanceof ApiError && error.status === 401) location.reload();
      }),
    [queryClient],
  );

  return failures < FAILURES_BEFORE_OFFLINE;
}
