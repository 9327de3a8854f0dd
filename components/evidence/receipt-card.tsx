"use client";

import Link from "next/link";
import { useEffect, useState } from "react";
import { Card, CardBody, CardFooter } from "@/components/ui/card";
import { CopyButton } from "@/components/ui/copy-button";
import { Fact, Facts } from "@/components/ui/facts";
import { Loaded } from "@/components/ui/loaded";
import { Notice } from "@/components/ui/notice";
import { DateTime } from "@/components/ui/time";
import { ApiError } from "@/lib/client/call";
import { useOperation } from "@/lib/client/use-operation";
import { getReceipt, type Receipt } from "@/lib/contracts/evidence";
import { Fingerprint } from "./fingerprint";
import { SaveTextButton } from "./save-text-button";

const UNSEALED_POLL_MS = 1500;

function SignedReceipt({ receipt: { jws, keyId, claims } }: { receipt: Receipt }) {
  return (
    <>
      <CardBody>
        <Facts>
          <Fact label="Signed">
            <DateTime time={new Date(claims.iat * 1000).toISOString()} />
          </Fact>
          <Fact label="Sealed">
            {claims.block === null ? (
              "In a moment"
            ) : (
              <Link href="/evidence" prefetch={false} className="link">
                In block {claims.block.toLocaleString("en-US")}
              </Link>
            )}
          </Fact>
        </Facts>
        <Fingerprint label="Signing key" value={keyId} />
      </CardBody>
      <CardFooter>
        <CopyButton text={jws} label="Copy the receipt" />
        <SaveTextButton text={jws} name={`${claims.sub}.jws`}>
          Download receipt
        </SaveTextButton>
      </CardFooter>
    </>
  );
}

export function ReceiptCard({ id }: { id: string }) {
  const [pollMs, setPollMs] = useState<number>();
  const query = useOperation(getReceipt, { params: { id } }, { pollMs });
  const isUnsealed = query.data?.claims.block === null;
  useEffect(() => setPollMs(isUnsealed ? UNSEALED_POLL_MS : undefined), [isUnsealed]);

  return (
    <Card title="Receipt" description="Covers the request, the mandate, the verdict and who approved it.">
      {query.error instanceof ApiError && query.error.code === "conflict" ? (
        <CardBody>
          <Notice tone="bad">{query.error.message}</Notice>
        </CardBody>
      ) : (
        <Loaded query={query}>{(receipt) => <SignedReceipt receipt={receipt} />}</Loaded>
      )}
    </Card>
  );
}
