import { z } from "zod";
import { ROLES } from "@/lib/domain/actor";
import { isEmail, normalizeEmail } from "@/lib/domain/email";
import { nameIn, textIn, timeOut } from "./fields";
import { operation } from "./operation";

const tag = "People";

export const MIN_PASSWORD_LENGTH = 8;
const MAX_PASSWORD_LENGTH = 1000;

export const emailIn = z
  .string()
  .transform(normalizeEmail)
  .pipe(z.string().min(1).refine(isEmail, "must be an email address, such as finance@example.com"));

export const newPasswordIn = textIn(MAX_PASSWORD_LENGTH).refine(
  (password) => [...password.trim()].length >= MIN_PASSWORD_LENGTH,
  `must be at least ${MIN_PASSWORD_LENGTH} characters`,
);

/** A blank name, as a form sends it, is no name. */
export const personNameIn = z
  .string()
  .trim()
  .transform((name) => name || null)
  .pipe(nameIn.nullable())
  .nullable();

export const tokenIn = z.string().trim().min(1).describe("The `token` in the one-time link.");

export const userSchema = z
  .object({
    id: z.string(),
    email: z.string(),
    name: z.string().nullable(),
    role: z.enum(ROLES),
    hasPassword: z.boolean(),
    usesSingleSignOn: z.boolean(),
    createdAt: timeOut,
    lastSignInAt: timeOut.nullable(),
  })
  .meta({ id: "User" });
export type UserView = z.infer<typeof userSchema>;

export const getSession = operation({
  method: "GET",
  path: "/api/v1/session",
  tag,
  summary: "Get the signed-in user",
  who: ["user"],
  response: userSchema,
});

export const setUp = operation({
  method: "POST",
  path: "/api/v1/setup",
  tag,
  summary: "Create the first admin",
  description: "Takes the token of the link that start-up prints while there is no admin.",
  who: ["anyone"],
  body: z.strictObject({
    token: tokenIn,
    email: emailIn,
    name: personNameIn.optional(),
    password: newPasswordIn,
  }),
  status: 201,
  response: userSchema,
});

/** Why single sign-on turned someone away. The sign-in page gets the code in its address. */
export const SINGLE_SIGN_ON_REFUSALS = {
  email_not_verified:
    "Your identity provider has not verified your email address, so Outlay cannot accept it.",
  not_invited: "That account has no access to Outlay. Ask an admin for an invitation.",
  account_changed:
    "Another account at your identity provider used this address before. Ask an admin to reset your password.",
};
export type SingleSignOnRefusal = keyof typeof SINGLE_SIGN_ON_REFUSALS;
