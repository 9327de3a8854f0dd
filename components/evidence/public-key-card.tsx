"use client";

import { Card, CardBody, CardFooter } from "@/components/ui/card";
import { Fact, Facts } from "@/components/ui/facts";
import { Loaded } from "@/components/ui/loaded";
import { useOperation } from "@/lib/client/use-operation";
import { getPublicKeys } from "@/lib/contracts/evidence";
import { Fingerprint } from "./fingerprint";
import { SaveTextButton } from "./save-text-button";

export function PublicKeyCard() {
  const query = useOperation(getPublicKeys, {});
  return (
    <Card title="Public key" description="Give it to an auditor ahead of time, apart from any bundle.">
      <Loaded query={query}>
        {({ keys }) => (
          <>
            <CardBody>
              <Facts>
                <Fact label="Algorithm">Ed25519</Fact>
                <Fact label="Published at">
                  <a href={getPublicKeys.path} className="link">
                    {getPublicKeys.path}
                  </a>
                </Fact>
                <Fact label="Earlier keys">{keys.length - 1 || "None"}</Fact>
              </Facts>
              {keys[0] && <Fingerprint label="Key id" value={keys[0].kid} />}
            </CardBody>
            <CardFooter>
              <SaveTextButton text={JSON.stringify({ keys }, null, 2)} name="jwks.json">
                Download public key
              </SaveTextButton>
            </CardFooter>
          </>
        )}
      </Loaded>
    </Card>
  );
}
