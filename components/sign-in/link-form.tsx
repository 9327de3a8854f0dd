"use client";

import { useMutation } from "@tanstack/react-query";
import { Button } from "@/components/ui/button";
import { Form } from "@/components/ui/form";
import { Notice } from "@/components/ui/notice";
import { call } from "@/lib/client/call";
import { errorOfField } from "@/lib/client/form-errors";
import { signInAndGo } from "@/lib/client/sign-in";
import { useHydrated } from "@/lib/client/use-preferences";
import { useTypedValues } from "@/lib/client/use-typed-values";
import { acceptInvitation, completePasswordReset } from "@/lib/contracts/people";
import { setUp } from "@/lib/contracts/sessions";
import { EmailField, NameField, NewPasswordField } from "./credential-fields";

type Values = Record<"token" | "email" | "name" | "password", string>;

const KINDS = {
  setup: { label: "Create admin", asksName: true, send: (body: Values) => call(setUp, { body }) },
  invitation: {
    label: "Join",
    asksName: true,
    send: ({ token, name, password }: Values) => call(acceptInvitation, { body: { token, name, password } }),
  },
  password_reset: {
    label: "Save password",
    asksName: false,
    send: ({ token, password }: Values) => call(completePasswordReset, { body: { token, password } }),
  },
};

interface LinkFormProps {
  kind: keyof typeof KINDS;
  token: string;
  /** Whom the link is for. Without it, the form asks. */
  email?: string;
}

/** What a one-time link opens: choose a password, and be signed in with it. */
export function LinkForm({ kind, token, email }: LinkFormProps) {
  const { label, asksName, send } = KINDS[kind];
  const { ref, typed } = useTypedValues();
  const hydrated = useHydrated();
  const { mutate, error, isPending, isSuccess } = useMutation({
    async mutationFn() {
      const password = typed("password");
      const user = await send({ token, email: typed("email"), name: typed("name"), password });
      // The link is spent by now, so the sign-in page is the place to try again.
      await signInAndGo(user.email, password, "/").catch(() => location.replace("/login"));
    },
  });
  const isShownBesideField = ["email", "name", "password"].some((field) => errorOfField(error, field));
  return (
    <Form onSubmit={mutate} error={error}>
      <div ref={ref} className="contents">
        <EmailField
          defaultValue={email}
          readOnly={Boolean(email)}
          autoFocus={!email}
          error={errorOfField(error, "email")}
        />
        {asksName && <NameField error={errorOfField(error, "name")} />}
        <NewPasswordField error={errorOfField(error, "password")} />
      </div>
      {error && !isShownBesideField && <Notice tone="bad">{error.message}</Notice>}
      <Button type="submit" variant="primary" disabled={!hydrated} busy={isPending || isSuccess}>
        {label}
      </Button>
    </Form>
  );
}
