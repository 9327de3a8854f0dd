import { signIn } from "next-auth/react";
import { UNREACHABLE } from "./call";

const REFUSALS: Record<string, string> = {
  credentials: "The email or password is wrong.",
  too_many_guesses: "Too many wrong passwords. Wait 15 minutes and try again.",
  MissingCSRF: "This browser did not keep Outlay's cookie. Allow cookies, and use Outlay's public address.",
};

/** Signs in and loads `returnTo`, or throws an error that is fit to show. */
export async function signInAndGo(email: string, password: string, returnTo: string): Promise<void> {
  const answer = await signIn("credentials", { email, password, redirect: false, redirectTo: "/" }).catch(
    () => undefined,
  );
  if (!answer) throw new Error(UNREACHABLE);
  if (answer.error) {
    const refusal = REFUSALS[answer.code ?? answer.error];
    throw new Error(refusal ?? "Outlay could not check the password. Its log has the cause.");
  }
  // A path, so that the browser stays on the host name that now holds the cookie.
  location.replace(returnTo);
}
