"use client";

import { KeyRound, Trash2 } from "lucide-react";
import { useState } from "react";
import { StatusBadge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Card, CardBody } from "@/components/ui/card";
import { CodeSnippet } from "@/components/ui/code-snippet";
import { Fact, Facts } from "@/components/ui/facts";
import { Loaded } from "@/components/ui/loaded";
import { Menu, MenuItem } from "@/components/ui/menu";
import { RelativeTime } from "@/components/ui/time";
import { formatCount } from "@/lib/client/model-call";
import { useOperation } from "@/lib/client/use-operation";
import { useHasRole } from "@/lib/client/viewer";
import { listProviders, type ProviderView } from "@/lib/contracts/providers";
import { DeleteKeyDialog, KeyDialog } from "./key-dialogs";
import { PriceOverrides } from "./price-overrides";
import { VENDORS } from "./vendors";

export function ProviderCards() {
  const providers = useOperation(listProviders, {});
  return (
    <Loaded query={providers}>
      {({ data }) => data.map((provider) => <ProviderCard key={provider.name} provider={provider} />)}
    </Loaded>
  );
}

function ProviderCard({ provider }: { provider: ProviderView }) {
  const { label, serves } = VENDORS[provider.name];
  const isAdmin = useHasRole("admin");
  const [open, setOpen] = useState<"key" | "delete">();
  const close = () => setOpen(undefined);

  const actions = (
    <>
      <StatusBadge
        status={provider.configured ? "on" : "off"}
        tone={provider.configured ? "good" : "neutral"}
      />
      {isAdmin && (
        <Button variant={provider.configured ? "secondary" : "primary"} onClick={() => setOpen("key")}>
          <KeyRound aria-hidden />
          {provider.configured ? "Replace key" : "Add key"}
        </Button>
      )}
      {isAdmin && provider.configured && (
        <Menu label={`More for ${label}`}>
          <MenuItem danger onSelect={() => setOpen("delete")}>
            <Trash2 aria-hidden /> Delete key
          </MenuItem>
        </Menu>
      )}
    </>
  );

  return (
    <Card
      title={label}
      description={`${serves} through the gateway, within each agent's mandate.`}
      actions={actions}
    >
      <CardBody>
        {provider.configured ? (
          <Connection provider={provider} />
        ) : (
          <p className="text-muted">
            No key yet. Once Outlay holds it, agents call {label} with their own keys, and cannot get past a
            limit.
          </p>
        )}
      </CardBody>
      <PriceOverrides provider={provider.name} />
      {open === "key" && <KeyDialog provider={provider} onClose={close} />}
      {open === "delete" && <DeleteKeyDialog provider={provider} onClose={close} />}
    </Card>
  );
}

function Connection({ provider }: { provider: ProviderView }) {
  const { label, variablePrefix } = VENDORS[provider.name];
  const { keyHint, baseUrl, gatewayUrl, defaultMaxOutputTokens, updatedAt } = provider;
  return (
    <div className="grid grid-cols-1 gap-x-10 gap-y-4 lg:grid-cols-2">
      <Facts>
        <Fact label="Key">
          {keyHint ? <span className="font-mono text-xs">••••{keyHint}</span> : "Stored"}
        </Fact>
        <Fact label="Calls go to">{baseUrl ? <span className="wrap-anywhere">{baseUrl}</span> : label}</Fact>
        <Fact label="Default output bound">{formatCount(defaultMaxOutputTokens)} tokens</Fact>
        {updatedAt && (
          <Fact label="Saved">
            <RelativeTime time={updatedAt} />
          </Fact>
        )}
      </Facts>
      <div className="flex flex-col gap-1.5">
        <p className="text-muted">Point an agent's {label} SDK here. Its code needs no change.</p>
        <CodeSnippet
          label={`Environment for ${label}`}
          code={`export ${variablePrefix}_BASE_URL=${gatewayUrl}\nexport ${variablePrefix}_API_KEY="$OUTLAY_AGENT_KEY"`}
        />
      </div>
    </div>
  );
}
