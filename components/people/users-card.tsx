"use client";

import { KeyRound, Plus, ShieldCheck, UserMinus } from "lucide-react";
import { useState } from "react";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { LoadedList } from "@/components/ui/loaded";
import { Menu, MenuItem, MenuSeparator } from "@/components/ui/menu";
import { EmptyState } from "@/components/ui/states";
import { type Column, Table } from "@/components/ui/table";
import { RelativeTime } from "@/components/ui/time";
import { usePages } from "@/lib/client/use-operation";
import { useViewer } from "@/lib/client/viewer";
import { listUsers } from "@/lib/contracts/people";
import type { UserView } from "@/lib/contracts/sessions";
import { InviteDialog } from "./invite-dialog";
import { ROLE_WORDS } from "./role-words";
import { ChangeRoleDialog, RemoveUserDialog, ResetPasswordDialog } from "./user-dialogs";

function Person({ user }: { user: UserView }) {
  const isSelf = useViewer().id === user.id;
  return (
    <div className="wrap-anywhere">
      <span className="font-medium">{user.name ?? user.email}</span>
      {isSelf && <Badge className="ml-2">You</Badge>}
      {user.name && <p className="text-muted">{user.email}</p>}
    </div>
  );
}

function waysIn({ hasPassword, usesSingleSignOn }: UserView): string {
  if (usesSingleSignOn) return hasPassword ? "Single sign-on or password" : "Single sign-on";
  return hasPassword ? "Password" : "Waiting for a new password";
}

function UserActions({ user }: { user: UserView }) {
  const isSelf = useViewer().id === user.id;
  const [open, setOpen] = useState<"role" | "reset" | "remove">();
  const dialog = { user, onClose: () => setOpen(undefined) };
  return (
    <>
      <Menu label={`Actions for ${user.email}`}>
        <MenuItem onSelect={() => setOpen("role")}>
          <ShieldCheck aria-hidden /> Change role
        </MenuItem>
        {!isSelf && (
          <MenuItem onSelect={() => setOpen("reset")}>
            <KeyRound aria-hidden /> Reset password
          </MenuItem>
        )}
        <MenuSeparator />
        <MenuItem danger onSelect={() => setOpen("remove")}>
          <UserMinus aria-hidden /> Remove
        </MenuItem>
      </Menu>
      {open === "role" && <ChangeRoleDialog {...dialog} />}
      {open === "reset" && <ResetPasswordDialog {...dialog} />}
      {open === "remove" && <RemoveUserDialog {...dialog} />}
    </>
  );
}

const COLUMNS: Column<UserView>[] = [
  { header: "User", className: "md:w-[36%]", cell: (user) => <Person user={user} /> },
  { header: "Role", className: "md:w-[14%]", cell: ({ role }) => ROLE_WORDS[role].label },
  {
    header: "Signs in with",
    className: "md:w-1/4",
    cell: (user) => <span className="text-muted">{waysIn(user)}</span>,
  },
  {
    header: "Last signed in",
    cell: ({ lastSignInAt }) => (
      <span className="text-muted">{lastSignInAt ? <RelativeTime time={lastSignInAt} /> : "Never"}</span>
    ),
  },
  {
    header: "Actions",
    hideHeader: true,
    align: "right",
    phone: "end",
    className: "md:w-14",
    cell: (user) => <UserActions user={user} />,
  },
];

export function UsersCard() {
  const users = usePages(listUsers, {});
  const [inviting, setInviting] = useState(false);
  return (
    <Card
      title="Users"
      description="The people who can sign in."
      actions={
        <Button variant="primary" onClick={() => setInviting(true)}>
          <Plus aria-hidden /> Invite
        </Button>
      }
    >
      <LoadedList query={users} empty={<EmptyState title="No users yet" />}>
        {(rows) => <Table label="Users" columns={COLUMNS} rows={rows} rowKey={({ id }) => id} />}
      </LoadedList>
      {inviting && <InviteDialog onClose={() => setInviting(false)} />}
    </Card>
  );
}
