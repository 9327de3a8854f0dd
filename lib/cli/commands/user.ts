import { text } from "node:stream/consumers";
import { Command } from "commander";
import { MAX_PAGE_SIZE } from "@/lib/contracts/fields";
import { parseInput } from "@/lib/contracts/parse-input";
import { inviteUser } from "@/lib/contracts/people";
import { emailIn, newPasswordIn } from "@/lib/contracts/sessions";
import { COMMAND_LINE } from "../actor";
import { withExistingDatabase } from "../with-database";

async function print(work: () => Promise<string>): Promise<void> {
  console.log(await withExistingDatabase(work));
}

async function listUsers(): Promise<string> {
  const { readUsers } = await import("@/lib/features/people/manage-users");
  const lines: string[] = [];
  let cursor: string | undefined;
  do {
    const { data, nextCursor } = await readUsers({ limit: MAX_PAGE_SIZE, cursor });
    lines.push(...data.map(({ email, role }) => `${role.padEnd(10)}${email}`));
    cursor = nextCursor ?? undefined;
  } while (cursor);
  return lines.join("\n") || "There are no users yet.";
}

async function inviteByLink(email: string, role: string): Promise<string> {
  const { invite } = await import("@/lib/features/people/invitations");
  const invitation = await invite(parseInput(inviteUser.body, { email, role }), COMMAND_LINE);
  return `${invitation.email} can join as ${invitation.role} with this link, once, within a week:\n${invitation.url}`;
}

async function resetPassword(typedEmail: string, password: string | undefined): Promise<string> {
  const { setPassword, startPasswordReset } = await import("@/lib/features/sign-in/change-passwords");
  const email = parseInput(emailIn, typedEmail, "The email");
  if (password !== undefined) {
    await setPassword(email, parseInput(newPasswordIn, password, "The password"), COMMAND_LINE);
    return `${email} has the new password, and is signed out everywhere.`;
  }
  const { url } = await startPasswordReset({ email }, COMMAND_LINE);
  return `${email} is signed out everywhere, and can choose a new password with this link, once, within a day:\n${url}`;
}

export const userCommand = new Command("user").description("list and invite users, and reset a password");

userCommand
  .command("list")
  .description("list the users and their roles")
  .action(() => print(listUsers));

userCommand
  .command("invite <email>")
  .description("print a one-time link with which someone joins")
  .option("--role <role>", "admin, reviewer or viewer", "viewer")
  .action((email: string, { role }: { role: string }) => print(() => inviteByLink(email, role)));

userCommand
  .command("password")
  .description("look after passwords")
  .command("reset <email>")
  .description("end a user's password and sessions, and print a one-time link for choosing a new one")
  .option("--stdin", "read the new password from standard input instead")
  .action(async (email: string, { stdin = false }: { stdin?: boolean }) => {
    const password = stdin ? (await text(process.stdin)).replace(/\r?\n$/, "") : undefined;
    await print(() => resetPassword(email, password));
  });
