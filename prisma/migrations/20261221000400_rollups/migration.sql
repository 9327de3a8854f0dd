CREATE TABLE "spend_backlog" (
    "id" BIGSERIAL NOT NULL,
    "entry_ids" BIGINT[],

    CONSTRAINT "spend_backlog_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "spend_rollups" (
    "split" TEXT COLLATE "C" NOT NULL,
    "scope" TEXT COLLATE "C" NOT NULL,
    "minutes" SMALLINT NOT NULL,
    "starts_at" TIMESTAMPTZ(3) NOT NULL,
    "name" TEXT COLLATE "C" NOT NULL,
    "spent" DECIMAL(38,0) NOT NULL,
    "held" DECIMAL(38,0) NOT NULL,
    "count" INTEGER NOT NULL,

    CONSTRAINT "spend_rollups_pkey" PRIMARY KEY ("split","scope","minutes","starts_at","name")
);

CREATE TABLE "counterparty_totals" (
    "agent" TEXT COLLATE "C" NOT NULL,
    "counterparty" TEXT COLLATE "C" NOT NULL,
    "spent" DECIMAL(38,0) NOT NULL,
    "count" BIGINT NOT NULL,
    "last_paid_at" TIMESTAMPTZ(3),

    CONSTRAINT "counterparty_totals_pkey" PRIMARY KEY ("agent","counterparty")
);

CREATE INDEX "spend_rollups_recent_idx" ON "spend_rollups"("starts_at")
    WHERE ((split = 'total'::text) AND (minutes = 15));

-- Free space keeps a sum's update on its page and out of the indexes.
ALTER TABLE "spend_rollups" SET (fillfactor = 80);
ALTER TABLE "counterparty_totals" SET (fillfactor = 80);

-- One row for a batch of payments. A bulk load is cut up, so that it can be folded a piece at a time.
CREATE FUNCTION "note_spend"() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO "spend_backlog" ("entry_ids")
    SELECT array_agg("id") FROM "added" WHERE "charged_at" IS NOT NULL GROUP BY "id" / 1000;
    RETURN NULL;
END $$;

CREATE TRIGGER "note_spend" AFTER INSERT ON "ledger_entries" REFERENCING NEW TABLE AS "added"
    FOR EACH STATEMENT EXECUTE FUNCTION "note_spend"();
