-- Names and ids collate as bytes: ids then sort by time, and locks have one order in any locale.

CREATE TABLE "agents" (
    "handle" TEXT COLLATE "C" NOT NULL,
    "id" TEXT COLLATE "C" NOT NULL,
    "account" TEXT COLLATE "C" NOT NULL,
    "status" TEXT NOT NULL,
    "status_note" TEXT,
    "team" BOOLEAN NOT NULL,
    "parent" TEXT,
    "ancestors" TEXT[],
    "created_by_key" TEXT,
    "mandate_version" INTEGER,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "revoked_at" TIMESTAMPTZ(3),

    CONSTRAINT "agents_pkey" PRIMARY KEY ("handle")
);

CREATE TABLE "mandate_versions" (
    "id" TEXT COLLATE "C" NOT NULL,
    "agent" TEXT COLLATE "C" NOT NULL,
    "version" INTEGER NOT NULL,
    "rules" JSONB NOT NULL,
    "made_by" JSONB NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "mandate_versions_pkey" PRIMARY KEY ("agent","version")
);

CREATE TABLE "api_keys" (
    "id" TEXT COLLATE "C" NOT NULL,
    "kind" TEXT NOT NULL,
    "owner" TEXT COLLATE "C" NOT NULL,
    "hash" TEXT NOT NULL,
    "hint" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "expires_at" TIMESTAMPTZ(3),
    "ended" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "api_keys_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "controls" (
    "id" BOOLEAN NOT NULL DEFAULT true,
    "frozen" BOOLEAN NOT NULL DEFAULT false,
    "review_all" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "controls_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "accounts" (
    "name" TEXT COLLATE "C" NOT NULL,
    "closed" BOOLEAN NOT NULL DEFAULT false,
    "balance" DECIMAL(38,0),
    "funded" DECIMAL(38,0) NOT NULL DEFAULT 0,
    "earnings" DECIMAL(38,0) NOT NULL DEFAULT 0,
    "used" DECIMAL(38,0) NOT NULL DEFAULT 0,
    "held" DECIMAL(38,0) NOT NULL DEFAULT 0,
    "windows" JSONB NOT NULL DEFAULT '{}',
    "queued_count" INTEGER NOT NULL DEFAULT 0,

    CONSTRAINT "accounts_pkey" PRIMARY KEY ("name")
);

CREATE TABLE "run_totals" (
    "agent" TEXT COLLATE "C" NOT NULL,
    "run_id" TEXT COLLATE "C" NOT NULL,
    "used" DECIMAL(38,0) NOT NULL,

    CONSTRAINT "run_totals_pkey" PRIMARY KEY ("agent","run_id")
);

CREATE TABLE "decisions" (
    "id" TEXT COLLATE "C" NOT NULL,
    "agent" TEXT COLLATE "C" NOT NULL,
    "status" TEXT NOT NULL,
    "state" TEXT NOT NULL,
    "amount" BIGINT NOT NULL,
    "settled_amount" BIGINT,
    "refunded_amount" BIGINT NOT NULL,
    "counterparty" TEXT COLLATE "C" NOT NULL,
    "purpose" TEXT NOT NULL,
    "run_id" TEXT COLLATE "C",
    "hold" BOOLEAN NOT NULL,
    "origin" TEXT NOT NULL,
    "metadata" JSONB,
    "context" JSONB,
    "details" JSONB NOT NULL,
    "warnings" JSONB NOT NULL,
    "queued_for" JSONB NOT NULL,
    "approvals_needed" INTEGER NOT NULL,
    "reviews" JSONB NOT NULL,
    "mandate_version" INTEGER,
    "remaining" DECIMAL(38,0),
    "balance" DECIMAL(38,0),
    "funder" TEXT,
    "from_earnings" BIGINT NOT NULL,
    "charged_at" TIMESTAMPTZ(3),
    "expires_at" TIMESTAMPTZ(3),
    "claimed_at" TIMESTAMPTZ(3),
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "decisions_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "ledger_entries" (
    "id" BIGSERIAL NOT NULL,
    "kind" TEXT NOT NULL,
    "from_account" TEXT NOT NULL,
    "to_account" TEXT NOT NULL,
    "amount" BIGINT NOT NULL,
    "agent" TEXT COLLATE "C",
    "decision_id" TEXT COLLATE "C",
    "counted" BIGINT NOT NULL,
    "charged_at" TIMESTAMPTZ(3),
    "run_id" TEXT COLLATE "C",
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "ledger_entries_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "idempotency_keys" (
    "caller" TEXT COLLATE "C" NOT NULL,
    "key" TEXT COLLATE "C" NOT NULL,
    "request_hash" TEXT NOT NULL,
    "result" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "idempotency_keys_pkey" PRIMARY KEY ("caller","key")
);

CREATE TABLE "audit_records" (
    "id" TEXT COLLATE "C" NOT NULL,
    "action" TEXT NOT NULL,
    "actor_kind" TEXT NOT NULL,
    "actor_id" TEXT NOT NULL,
    "actor_name" TEXT NOT NULL,
    "target" TEXT NOT NULL,
    "detail" JSONB NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "audit_records_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "events" (
    "id" TEXT COLLATE "C" NOT NULL,
    "type" TEXT NOT NULL,
    "subject" TEXT NOT NULL,
    "body" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "dispatched_at" TIMESTAMPTZ(3),

    CONSTRAINT "events_pkey" PRIMARY KEY ("id")
);

CREATE UNIQUE INDEX "agents_id_key" ON "agents"("id");

CREATE UNIQUE INDEX "agents_account_key" ON "agents"("account");

CREATE INDEX "agents_ancestors_idx" ON "agents" USING GIN ("ancestors");

CREATE UNIQUE INDEX "mandate_versions_id_key" ON "mandate_versions"("id");

CREATE UNIQUE INDEX "api_keys_hash_key" ON "api_keys"("hash");

CREATE INDEX "api_keys_kind_owner_idx" ON "api_keys"("kind", "owner");

CREATE INDEX "decisions_agent_id_idx" ON "decisions"("agent", "id");

CREATE INDEX "decisions_counterparty_id_idx" ON "decisions"("counterparty", "id");

CREATE INDEX "decisions_run_id_id_idx" ON "decisions"("run_id", "id") WHERE (run_id IS NOT NULL);

CREATE INDEX "decisions_status_id_idx" ON "decisions"("status", "id") WHERE (status <> 'approved'::text);

CREATE INDEX "decisions_expires_at_idx" ON "decisions"("expires_at") WHERE (state = 'held'::text);

CREATE INDEX "ledger_entries_decision_id_idx" ON "ledger_entries"("decision_id");

CREATE INDEX "audit_records_target_id_idx" ON "audit_records"("target", "id");

CREATE INDEX "events_subject_idx" ON "events"("subject");

CREATE INDEX "events_undispatched_idx" ON "events"("id") WHERE (dispatched_at IS NULL);

ALTER TABLE "agents" ADD CONSTRAINT "agents_account_fkey" FOREIGN KEY ("account") REFERENCES "accounts"("name") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "mandate_versions" ADD CONSTRAINT "mandate_versions_agent_fkey" FOREIGN KEY ("agent") REFERENCES "agents"("handle") ON DELETE RESTRICT ON UPDATE CASCADE;

-- Free space keeps a counter's update on its page and out of the indexes.
ALTER TABLE "accounts" SET (fillfactor = 50);
ALTER TABLE "run_totals" SET (fillfactor = 80);

ALTER TABLE "controls" ADD CONSTRAINT "controls_one_row" CHECK ("id");
INSERT INTO "controls" DEFAULT VALUES;

ALTER TABLE "ledger_entries" ADD CONSTRAINT "ledger_entries_move_money" CHECK ("amount" > 0);

ALTER TABLE "decisions" ADD CONSTRAINT "decisions_refund_within_cost"
    CHECK ("refunded_amount" BETWEEN 0 AND COALESCE("settled_amount", 0));

CREATE FUNCTION "refuse_rewrite"() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE EXCEPTION '% is append-only', TG_TABLE_NAME USING ERRCODE = 'restrict_violation';
END $$;

CREATE TRIGGER "append_only" BEFORE UPDATE OR DELETE OR TRUNCATE ON "ledger_entries"
    FOR EACH STATEMENT EXECUTE FUNCTION "refuse_rewrite"();
CREATE TRIGGER "append_only" BEFORE UPDATE OR DELETE OR TRUNCATE ON "audit_records"
    FOR EACH STATEMENT EXECUTE FUNCTION "refuse_rewrite"();
CREATE TRIGGER "append_only" BEFORE UPDATE OR DELETE OR TRUNCATE ON "mandate_versions"
    FOR EACH STATEMENT EXECUTE FUNCTION "refuse_rewrite"();
