import { Outlay as Client, OutlayAdmin, ReceiptVerificationError, verifyReceipt } from "@outlay/sdk";
import { createRemoteJWKSet, jwtVerify } from "jose";
import { beforeAll, expect, test } from "vitest";
import { createUser, type Outlay, runCli, startOutlay } from "../support";
import { saveFile, savePublicKeys, waitUntilSealed } from "../support/evidence";

let outlay: Outlay;
let admin: OutlayAdmin;
beforeAll(async () => {
  outlay = await startOutlay();
  admin = new OutlayAdmin({ baseUrl: outlay.url, apiKey: outlay.adminKey });
});

test("covers the request, the mandate's version, the verdict and who approved it", async () => {
  const agent = await outlay.createAgent({ mandate: { requireApprovalAbove: 5 } });
  const reviewer = await createUser(outlay, "reviewer");
  const { id } = (await agent.pay(7.5, { purpose: "Données 🧾", runId: "night" })).body;
  expect((await agent.get(`/decisions/${id}/receipt`)).body.claims.verdict.status).toBe("queued");
  await reviewer.post(`/decisions/${id}/approve`, { note: "Fine" });
  await outlay.admin.patch(`/agents/${agent.handle}/mandate`, { requireApprovalAbove: 50 });
  await waitUntilSealed(outlay);

  const { jws, claims, keyId } = (await agent.get(`/decisions/${id}/receipt`)).body;
  const keys = createRemoteJWKSet(new URL("/.well-known/jwks.json", outlay.url));
  const { payload, protectedHeader } = await jwtVerify(jws, keys, { issuer: outlay.url, subject: id });
  expect(protectedHeader).toEqual({ alg: "EdDSA", kid: keyId, typ: "outlay-receipt+jwt" });
  expect(payload).toEqual(claims);
  expect(payload).toMatchObject({
    request: {
      agent: agent.handle,
      amount: "7.50",
      to: "vendor.example",
      purpose: "Données 🧾",
      runId: "night",
    },
    mandate: { version: 1, rules: { requireApprovalAbove: "5.00" } },
    verdict: { status: "approved", state: "settled", settledAmount: "7.50" },
    reviews: [{ verdict: "approved", by: { kind: "user", name: reviewer.email }, note: "Fine" }],
  });
  const [block] = await outlay.sql("SELECT seals FROM evidence_blocks WHERE number = $1", [claims.block]);
  expect(block.seals).toContain(id);
});

test("is for staff and the decision's own agent, and the keys are public halves only", async () => {
  const [agent, other] = [await outlay.createAgent({ mandate: null }), await outlay.createAgent()];
  const path = `/decisions/${(await agent.pay(1)).body.id}/receipt`;
  const viewer = await createUser(outlay, "viewer");
  expect((await viewer.get(path)).body.claims).toMatchObject({
    mandate: null,
    verdict: { reasons: ["mandate_not_found"] },
  });
  expect((await other.get(path)).status).toBe(404);
  expect((await outlay.as().get(path)).status).toBe(401);
  expect((await agent.get("/evidence/bundle")).status).toBe(403);
  const { keys } = (await outlay.http().get("/.well-known/jwks.json")).body;
  expect(keys.map(Object.keys)).toEqual([["kty", "crv", "x", "kid", "alg", "use"]]);
});

test("the SDK and the command line accept a receipt, and refuse an altered one or a checkpoint", async () => {
  const client = new Client({ baseUrl: outlay.url, apiKey: (await outlay.createAgent()).key });
  const { id } = await client.pay({ amount: 2, to: "vendor.example", purpose: "Search" });
  const [receipt, keys] = [await client.getReceipt(id), await client.getPublicKeys()];
  expect(await verifyReceipt(receipt, keys)).toEqual(receipt.claims);
  expect((await admin.evidence.getReceipt(id)).claims.request).toEqual(receipt.claims.request);

  const claims = { ...receipt.claims, request: { ...receipt.claims.request, amount: "200.00" } };
  const altered = receipt.jws.replace(
    /\..*\./,
    `.${Buffer.from(JSON.stringify(claims)).toString("base64url")}.`,
  );
  await waitUntilSealed(outlay);
  for (const wrong of [altered, (await admin.evidence.get()).checkpoint!.jws, "", "a.b.c"]) {
    await expect(verifyReceipt(wrong, keys)).rejects.toThrow(ReceiptVerificationError);
  }
  await expect(verifyReceipt(receipt, { keys: [] })).rejects.toThrow("not among those given");

  const keyFile = await savePublicKeys(outlay);
  const check = (text: string) => runCli(["verify", saveFile(text), "--key", keyFile]);
  expect(await check(JSON.stringify(receipt, null, 2))).toMatchObject({
    code: 0,
    stdout: expect.stringContaining(id),
  });
  expect(await check(altered)).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("does not match its signature"),
  });
});

test("the SDK streams a bundle that verifies", async () => {
  const { id } = (await (await outlay.createAgent()).pay(1)).body;
  const text = await new Response(await admin.evidence.downloadBundle({ since: new Date(0) })).text();
  expect(text).toContain(`{"type":"decision","id":"${id}"`);
  const keys = saveFile(JSON.stringify(await admin.evidence.getPublicKeys()));
  expect((await runCli(["verify", saveFile(text), "--key", keys])).code).toBe(0);
  await expect(admin.evidence.downloadBundle({ since: "soon" })).rejects.toMatchObject({ field: "since" });
});
