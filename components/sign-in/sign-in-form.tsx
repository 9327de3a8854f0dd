"use client";

import { useMutation } from "@tanstack/react-query";
import { Button } from "@/components/ui/button";
import { Field, Input } from "@/components/ui/field";
import { Form } from "@/components/ui/form";
import { Notice } from "@/components/ui/notice";
import { signInAndGo } from "@/lib/client/sign-in";
import { useHydrated } from "@/lib/client/use-preferences";
import { useTypedValues } from "@/lib/client/use-typed-values";
import { EmailField } from "./credential-fields";

export function SignInForm({ returnTo }: { returnTo: string }) {
  const { ref, typed } = useTypedValues();
  const hydrated = useHydrated();
  const { mutate, error, isPending, isSuccess } = useMutation({
    async mutationFn() {
      if (!typed("email").trim() || !typed("password")) throw new Error("Enter your email and password.");
      await signInAndGo(typed("email"), typed("password"), returnTo);
    },
  });
  return (
    <Form onSubmit={mutate}>
      <div ref={ref} className="contents">
        <EmailField autoFocus />
        <Field label="Password">
          <Input name="password" type="password" autoComplete="current-password" />
        </Field>
      </div>
      {error && <Notice tone="bad">{error.message}</Notice>}
      <Button type="submit" variant="primary" disabled={!hydrated} busy={isPending || isSuccess}>
        Sign in
      </Button>
    </Form>
  );
}
