"use client";

import { Link, Mail, X } from "lucide-react";
import { useState } from "react";
import { StatusBadge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { LoadedList } from "@/components/ui/loaded";
import { Menu, MenuItem } from "@/components/ui/menu";
import { EmptyState } from "@/components/ui/states";
import { type Column, Table } from "@/components/ui/table";
import { RelativeTime } from "@/components/ui/time";
import { useAction } from "@/lib/client/use-action";
import { usePages } from "@/lib/client/use-operation";
import { cancelInvitation, type InvitationView, listInvitations } from "@/lib/contracts/people";
import { InviteDialog } from "./invite-dialog";
import { ROLE_WORDS } from "./role-words";

export function InvitationsCard() {
  const invitations = usePages(listInvitations, {});
  const cancel = useAction(cancelInvitation, { toastErrors: true });
  // Kept here, since a new link replaces the row that asked for it.
  const [again, setAgain] = useState<InvitationView>();

  const columns: Column<InvitationView>[] = [
    {
      header: "Email",
      className: "md:w-[36%]",
      cell: ({ email }) => <span className="font-medium wrap-anywhere">{email}</span>,
    },
    { header: "Role", className: "md:w-[14%]", cell: ({ role }) => ROLE_WORDS[role].label },
    {
      header: "Invited by",
      className: "md:w-1/4",
      cell: ({ by }) => <span className="wrap-anywhere text-muted">{by.name}</span>,
    },
    {
      header: "Expires",
      cell: ({ expired, expiresAt }) =>
        expired ? <StatusBadge status="expired" /> : <RelativeTime time={expiresAt} className="text-muted" />,
    },
    {
      header: "Actions",
      hideHeader: true,
      align: "right",
      phone: "end",
      className: "md:w-14",
      cell: (invitation) => (
        <Menu label={`Actions for the invitation to ${invitation.email}`}>
          <MenuItem onSelect={() => setAgain(invitation)}>
            <Link aria-hidden /> New link
          </MenuItem>
          <MenuItem danger onSelect={() => cancel.run({ params: { id: invitation.id } })}>
            <X aria-hidden /> Cancel invitation
          </MenuItem>
        </Menu>
      ),
    },
  ];
  return (
    <Card title="Invitations">
      <LoadedList
        query={invitations}
        empty={
          <EmptyState compact icon={Mail} title="No open invitations">
            Someone you invite is listed here until they join.
          </EmptyState>
        }
      >
        {(rows) => <Table label="Invitations" columns={columns} rows={rows} rowKey={({ id }) => id} />}
      </LoadedList>
      {again && <InviteDialog again={again} onClose={() => setAgain(undefined)} />}
    </Card>
  );
}
