CREATE TABLE "merchants" (
    "handle" TEXT COLLATE "C" NOT NULL,
    "id" TEXT COLLATE "C" NOT NULL,
    "account" TEXT COLLATE "C" NOT NULL,
    "url" TEXT,
    "built_in" BOOLEAN NOT NULL DEFAULT false,
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "merchants_pkey" PRIMARY KEY ("handle")
);

CREATE TABLE "prepaid_balances" (
    "id" TEXT COLLATE "C" NOT NULL,
    "merchant" TEXT COLLATE "C" NOT NULL,
    "agent" TEXT COLLATE "C" NOT NULL,
    "account" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "prepaid_balances_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "payment_requests" (
    "id" TEXT COLLATE "C" NOT NULL,
    "merchant" TEXT COLLATE "C" NOT NULL,
    "agent" TEXT COLLATE "C" NOT NULL,
    "amount" BIGINT NOT NULL,
    "purpose" TEXT NOT NULL,
    "decision_id" TEXT COLLATE "C",
    "expires_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "payment_requests_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "x402_treasury" (
    "id" BOOLEAN NOT NULL DEFAULT true,
    "address" TEXT NOT NULL,
    "encrypted_key" TEXT NOT NULL,

    CONSTRAINT "x402_treasury_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "x402_networks" (
    "network" TEXT NOT NULL,
    "encrypted_rpc_url" TEXT NOT NULL,
    "rpc_host" TEXT NOT NULL,

    CONSTRAINT "x402_networks_pkey" PRIMARY KEY ("network")
);

CREATE TABLE "x402_payees" (
    "id" TEXT COLLATE "C" NOT NULL,
    "host" TEXT NOT NULL,
    "address" TEXT NOT NULL,
    "confirmed_by" JSONB NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "x402_payees_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "x402_authorizations" (
    "decision_id" TEXT COLLATE "C" NOT NULL,
    "encrypted_payload" TEXT NOT NULL,
    "next_check_at" TIMESTAMPTZ(3),
    "unused_at_block" BIGINT,

    CONSTRAINT "x402_authorizations_pkey" PRIMARY KEY ("decision_id")
);

CREATE UNIQUE INDEX "merchants_id_key" ON "merchants"("id");

CREATE UNIQUE INDEX "merchants_account_key" ON "merchants"("account");

CREATE UNIQUE INDEX "prepaid_balances_account_key" ON "prepaid_balances"("account");

CREATE INDEX "prepaid_balances_merchant_id_idx" ON "prepaid_balances"("merchant", "id");

CREATE INDEX "prepaid_balances_agent_id_idx" ON "prepaid_balances"("agent", "id");

CREATE INDEX "payment_requests_merchant_agent_amount_id_idx" ON "payment_requests"("merchant", "agent", "amount", "id");

CREATE INDEX "payment_requests_expires_at_idx" ON "payment_requests"("expires_at") WHERE (decision_id IS NULL);

CREATE UNIQUE INDEX "x402_payees_host_address_key" ON "x402_payees"("host", "address");

CREATE INDEX "x402_authorizations_next_check_at_idx" ON "x402_authorizations"("next_check_at") WHERE (next_check_at IS NOT NULL);

ALTER TABLE "merchants" ADD CONSTRAINT "merchants_account_fkey" FOREIGN KEY ("account") REFERENCES "accounts"("name") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "prepaid_balances" ADD CONSTRAINT "prepaid_balances_account_fkey" FOREIGN KEY ("account") REFERENCES "accounts"("name") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "x402_treasury" ADD CONSTRAINT "x402_treasury_one_row" CHECK ("id");

ALTER TABLE "accounts" ADD CONSTRAINT "accounts_prepaid_not_overdrawn"
    CHECK ("balance" >= 0 OR "name" NOT LIKE 'prepaid:%');

-- The directory's fees are paid to a merchant whose handle nobody else can take.
INSERT INTO "accounts" ("name") VALUES ('merchant:directory');
INSERT INTO "merchants" ("handle", "id", "account", "built_in", "created_at")
    VALUES ('directory', 'mer_00000000000000000000000000000000', 'merchant:directory', true, CURRENT_TIMESTAMP);
