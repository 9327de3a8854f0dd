import { createClient } from "../support/client";
import { succeed } from "../support/history";
import type { Outlay } from "../support/outlay";
import { invite, PASSWORD } from "../support/people";

const cookiesIn = ({ headers }: Response) =>
  headers
    .getSetCookie()
    .map((line) => line.split(";")[0])
    .join("; ");

/** Signs in as the form does, and gives the cookies. */
async function signIn({ url }: Outlay, email: string, password = PASSWORD) {
  const form = await fetch(`${url}/api/auth/csrf`);
  const body = new URLSearchParams({ email, password, csrfToken: (await form.json()).csrfToken });
  const options = { method: "POST", headers: { cookie: cookiesIn(form) }, body, redirect: "manual" } as const;
  return cookiesIn(await fetch(`${url}/api/auth/callback/credentials`, options));
}

export const browserWith = ({ url }: Outlay, cookie: string) =>
  createClient(`${url}/api/v1`, undefined, { cookie });

/** A user of each role, a removed one, an open invitation, a wrong guess and two admin keys. */
export async function addPeople(outlay: Outlay) {
  const { admin } = outlay;
  const [, token] = /\/setup\?token=(\S+)/.exec(outlay.output());
  await succeed(
    outlay
      .as()
      .post("/setup", { token, email: "admin@example.com", name: "Administration", password: PASSWORD }),
  );
  const reviewer = await invite(outlay, "reviewer");
  const viewer = await invite(outlay, "viewer");
  const leaver = await invite(outlay, "viewer", "contractor@example.com");
  const users = (await admin.get("/users")).body.data;
  await succeed(admin.delete(`/users/${users.find(({ email }) => email === leaver.email).id}`));
  const invitation = await succeed(
    admin.post("/invitations", { email: "finance@example.com", role: "viewer" }),
  );
  await signIn(outlay, viewer.email, "not the viewer's password");

  const addKey = async (name: string) => (await succeed(admin.post("/admin-keys", { name }))).body;
  const [kept, revoked] = [await addKey("Deployments"), await addKey("An old script")];
  await succeed(admin.post(`/admin-keys/${revoked.id}/revoke`));

  return {
    adminKey: kept.key,
    revokedAdminKey: revoked.key,
    invitationToken: new URL(invitation.body.url).searchParams.get("token"),
    reviewer: { ...reviewer, password: PASSWORD, cookie: await signIn(outlay, reviewer.email) },
  };
}
