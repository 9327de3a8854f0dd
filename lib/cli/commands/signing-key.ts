import { Command } from "commander";
import { COMMAND_LINE } from "../actor";
import { printJson } from "../print";
import { withExistingDatabase } from "../with-database";

const signingKeys = () => import("@/lib/features/evidence/signing-keys");

export const signingKeyCommand = new Command("signing-key").description(
  "show or rotate the key that signs receipts and checkpoints",
);

signingKeyCommand
  .command("show")
  .description("print the public keys as JWKS, for verify --key")
  .action(async () =>
    printJson(await withExistingDatabase(async () => (await signingKeys()).getPublicKeys())),
  );

signingKeyCommand
  .command("rotate")
  .description("sign with a new key from now on; earlier keys stay published")
  .action(async () => {
    const keyId = await withExistingDatabase(async () =>
      (await signingKeys()).rotateSigningKey(COMMAND_LINE),
    );
    console.log(`Outlay now signs with the key ${keyId}. Give auditors the new public keys.`);
  });
