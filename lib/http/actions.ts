// Turns a call into the "who acts on what" that features take.
import type { Actor } from "@/lib/domain/actor";

interface CallOn<Params> {
  caller: Actor;
  params: Params;
  idempotencyKey: string | undefined;
}

export function onDecision({ caller, params, idempotencyKey }: CallOn<{ id: string }>) {
  return { by: caller, decision: params.id, idempotencyKey };
}

export function onAgent({ caller, params, idempotencyKey }: CallOn<{ handle: string }>) {
  return { by: caller, handle: params.handle, idempotencyKey };
}

/** A merchant is named by a handle too. */
export const onMerchant = onAgent;
