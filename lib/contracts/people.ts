import { z } from "zod";
import { ROLES } from "@/lib/domain/actor";
import { actorSchema, nameIn, pageOf, pageQuery, timeOut } from "./fields";
import { operation } from "./operation";
import { emailIn, newPasswordIn, personNameIn, tokenIn, userSchema } from "./sessions";

const tag = "People";

export const roleIn = z
  .string()
  .trim()
  .toLowerCase()
  .pipe(z.enum(ROLES))
  .describe(`One of ${ROLES.join(", ")}.`);

const deleted = z.object({ id: z.string(), deleted: z.literal(true) });
const linkOut = z.string().describe("The one-time link. It is shown only this once.");

export const editOwnUser = operation({
  method: "PATCH",
  path: "/api/v1/session",
  tag,
  summary: "Change your own name",
  who: ["user"],
  body: z.strictObject({ name: personNameIn }),
  response: userSchema,
});

export const changePassword = operation({
  method: "POST",
  path: "/api/v1/session/password",
  tag,
  summary: "Change your own password",
  description: "Signs you out of every other browser.",
  who: ["user"],
  body: z.strictObject({ currentPassword: z.string().min(1), newPassword: newPasswordIn }),
  response: userSchema,
});

export const listUsers = operation({
  method: "GET",
  path: "/api/v1/users",
  tag,
  summary: "List the users",
  who: ["admin"],
  query: pageQuery,
  response: pageOf(userSchema),
});

export const changeRole = operation({
  method: "PATCH",
  path: "/api/v1/users/{id}",
  tag,
  summary: "Change a user's role",
  description: "It holds from their next request. Demoting the last admin is a 409.",
  who: ["admin"],
  body: z.strictObject({ role: roleIn }),
  response: userSchema,
});

export const removeUser = operation({
  method: "DELETE",
  path: "/api/v1/users/{id}",
  tag,
  summary: "Remove a user",
  description: "It holds from their next request. Removing the last admin is a 409.",
  who: ["admin"],
  response: deleted,
});

export const resetPassword = operation({
  method: "POST",
  path: "/api/v1/users/{id}/reset-password",
  tag,
  summary: "Reset a user's password",
  description:
    "Their password and sessions end now. With the link, good for a day, they choose a new password.",
  who: ["admin"],
  response: z.object({ url: linkOut, expiresAt: timeOut }),
});

export const completePasswordReset = operation({
  method: "POST",
  path: "/api/v1/password-resets/complete",
  tag,
  summary: "Choose a new password with a reset link",
  who: ["anyone"],
  body: z.strictObject({ token: tokenIn, password: newPasswordIn }),
  response: userSchema,
});

const invitationSchema = z
  .object({
    id: z.string(),
    email: z.string(),
    role: z.enum(ROLES),
    by: actorSchema,
    expired: z.boolean(),
    createdAt: timeOut,
    expiresAt: timeOut,
  })
  .meta({ id: "Invitation" });
export type InvitationView = z.infer<typeof invitationSchema>;

export const inviteUser = operation({
  method: "POST",
  path: "/api/v1/invitations",
  tag,
  summary: "Invite someone",
  description: "The link is good for a week, and replaces any earlier one for that address.",
  who: ["admin"],
  body: z.strictObject({ email: emailIn, role: roleIn }),
  status: 201,
  response: invitationSchema.extend({ url: linkOut }),
});

export const listInvitations = operation({
  method: "GET",
  path: "/api/v1/invitations",
  tag,
  summary: "List the invitations that nobody has accepted",
  who: ["admin"],
  query: pageQuery,
  response: pageOf(invitationSchema),
});

export const cancelInvitation = operation({
  method: "DELETE",
  path: "/api/v1/invitations/{id}",
  tag,
  summary: "Cancel an invitation",
  who: ["admin"],
  response: deleted,
});

export const acceptInvitation = operation({
  method: "POST",
  path: "/api/v1/invitations/accept",
  tag,
  summary: "Become a user with an invitation's link",
  who: ["anyone"],
  body: z.strictObject({ token: tokenIn, name: personNameIn.optional(), password: newPasswordIn }),
  status: 201,
  response: userSchema,
});

const adminKeySchema = z
  .object({
    id: z.string(),
    name: z.string(),
    hint: z.string().describe("The key's last four characters."),
    by: actorSchema.nullable().describe("Who made it."),
    createdAt: timeOut,
    revokedAt: timeOut.nullable(),
  })
  .meta({ id: "AdminKey" });
export type AdminKeyView = z.infer<typeof adminKeySchema>;

export const createAdminKey = operation({
  method: "POST",
  path: "/api/v1/admin-keys",
  tag,
  summary: "Make an admin key",
  who: ["admin"],
  body: z.strictObject({ name: nameIn.describe("What it is for. The audit log shows it.") }),
  status: 201,
  response: adminKeySchema.extend({ key: z.string().describe("Shown only this once.") }),
});

export const listAdminKeys = operation({
  method: "GET",
  path: "/api/v1/admin-keys",
  tag,
  summary: "List the admin keys",
  description: "The key in OUTLAY_ADMIN_KEY is a setting, and is not listed.",
  who: ["admin"],
  query: pageQuery,
  response: pageOf(adminKeySchema),
});

export const revokeAdminKey = operation({
  method: "POST",
  path: "/api/v1/admin-keys/{id}/revoke",
  tag,
  summary: "Revoke an admin key",
  who: ["admin"],
  response: adminKeySchema,
});
