import type { AttemptView } from "@/lib/contracts/webhooks";

export function describeAttempt({ responseStatus, error }: AttemptView): string {
  if (responseStatus === null) return error ?? "No answer";
  const isRedirect = responseStatus >= 300 && responseStatus < 400;
  return `HTTP ${responseStatus}${isRedirect ? " (redirects are not followed)" : ""}`;
}
