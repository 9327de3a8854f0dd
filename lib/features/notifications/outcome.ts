/** How one attempt to send went. An email can be sent and still have an error, if some recipients were refused. */
export interface Outcome {
  sent: boolean;
  /** Fit to show to an admin. It never holds the channel's secret. */
  error: string | null;
  retryAfterMs?: number;
}
