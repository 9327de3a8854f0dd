import { useMutation, useQueryClient } from "@tanstack/react-query";
import { useRef } from "react";
import { toast } from "sonner";
import { v4 as randomId } from "uuid";
import type { Operation, ResponseOf } from "@/lib/contracts/operation";
import { call, type CallInput } from "./call";
import { errorOfField } from "./form-errors";

interface ActionOptions<Op extends Operation> {
  /** The fields that the form shows errors beside. Any other error becomes `formError`. */
  fields?: readonly string[];
  /** Shows a failure as a toast, for a button that has no form around it. */
  toastErrors?: boolean;
  onSuccess?: (answer: ResponseOf<Op>) => void;
}

/** Makes a change, then reads everything on screen again. Nothing shows as done before the server says so. */
export function useAction<Op extends Operation>(operation: Op, options: ActionOptions<Op> = {}) {
  const queryClient = useQueryClient();
  const lastTry = useRef<{ input: string; key: string }>(null);

  // Trying the same thing again reuses its key, so a top-up whose answer was lost is not made twice.
  function idempotencyHeader(input: CallInput<Op>) {
    if (!operation.headers?.includes("Idempotency-Key")) return {};
    const text = JSON.stringify(input);
    if (lastTry.current?.input !== text) lastTry.current = { input: text, key: randomId() };
    return { "Idempotency-Key": lastTry.current.key };
  }

  const { mutate, isPending, data, error, reset } = useMutation({
    mutationFn: (input: CallInput<Op>) =>
      call(operation, { ...input, headers: { ...idempotencyHeader(input), ...input.headers } }),
    onSuccess(answer) {
      lastTry.current = null;
      options.onSuccess?.(answer);
      return queryClient.invalidateQueries();
    },
    onError(failure) {
      if (options.toastErrors) toast.error(failure.message);
    },
  });

  const isShownBesideField = options.fields?.some((field) => errorOfField(error, field));
  return {
    run: (input: CallInput<Op>) => mutate(input),
    busy: isPending,
    answer: data,
    error,
    fieldError: (field: string) => errorOfField(error, field),
    formError: isShownBesideField ? undefined : error?.message,
    reset,
  };
}
