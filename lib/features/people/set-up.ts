import { OutlayError } from "@/lib/contracts/errors";
import type { BodyOf } from "@/lib/contracts/operation";
import type { setUp, UserView } from "@/lib/contracts/sessions";
import { SYSTEM } from "@/lib/domain/actor";
import type { StartupStep } from "@/lib/platform/background";
import { db } from "@/lib/platform/database";
import { settings } from "@/lib/platform/settings";
import { SetupError } from "@/lib/platform/setup-error";
import { issueLink, requireLink } from "./one-time-links";
import { hashPassword } from "./password-hash";
import { addUser, changePeople, countAdmins, NOT_REMOVED, toUserView } from "./user-records";

export async function isSetUp(): Promise<boolean> {
  return (await countAdmins(db())) > 0;
}

/** Each process prints a link of its own. All of them stop working once there is an admin. */
export const offerSetUp: StartupStep = {
  name: "first admin",
  async run() {
    if (await isSetUp()) return [];
    const { adminEmail: email, adminPassword } = settings();
    const passwordHash = adminPassword ? await hashPassword(adminPassword) : null;

    return changePeople(async (tx) => {
      if ((await countAdmins(tx.db)) > 0) return [];
      if (!email) {
        const { url } = await issueLink(tx, "setup", { email: "", role: "admin" }, SYSTEM);
        return [`Create the first admin with this one-time link: ${url}`];
      }
      if (await tx.db.user.count({ where: { email, ...NOT_REMOVED } })) {
        throw new SetupError(
          "OUTLAY_ADMIN_EMAIL belongs to a user who is not an admin. Name another address.",
        );
      }
      await addUser(tx, { email, name: null, role: "admin", passwordHash }, { through: "settings" }, SYSTEM);
      return [`Created the first admin. Sign in as ${email}.`];
    });
  },
};

export async function createFirstAdmin(input: BodyOf<typeof setUp>): Promise<UserView> {
  const { token, email, name = null, password } = input;
  if (await isSetUp()) throw new OutlayError("forbidden", "Outlay already has an admin. Sign in instead.");
  // Checked before the slow hash as well, so that a stranger cannot make the server do that work.
  await requireLink("setup", token);
  const passwordHash = await hashPassword(password);
  return changePeople(async (tx) => {
    await requireLink("setup", token, tx.db);
    return toUserView(await addUser(tx, { email, name, role: "admin", passwordHash }, { through: "setup" }));
  });
}
