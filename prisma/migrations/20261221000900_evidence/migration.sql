CREATE TABLE "seal_backlog" (
    "id" BIGSERIAL NOT NULL,
    "record_ids" TEXT[],

    CONSTRAINT "seal_backlog_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "evidence_blocks" (
    "number" BIGINT NOT NULL,
    "seals" TEXT COLLATE "C" NOT NULL,
    "checkpoint" TEXT NOT NULL,
    "sealed_at" TIMESTAMPTZ(3) NOT NULL,
    "oldest_at" TIMESTAMPTZ(3) NOT NULL,
    "newest_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "evidence_blocks_pkey" PRIMARY KEY ("number")
);

CREATE TABLE "signing_keys" (
    "number" INTEGER NOT NULL,
    "private_key" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "signing_keys_pkey" PRIMARY KEY ("number")
);

CREATE INDEX "evidence_blocks_newest_at_idx" ON "evidence_blocks"("newest_at");

-- Digests and random ids hardly compress, and trying would take time from payments.
ALTER TABLE "evidence_blocks" ALTER COLUMN "seals" SET STORAGE EXTERNAL;
ALTER TABLE "seal_backlog" ALTER COLUMN "record_ids" SET STORAGE EXTERNAL;
ALTER TABLE "seal_backlog" SET (toast_tuple_target = 8160);

CREATE TRIGGER "append_only" BEFORE UPDATE OR DELETE OR TRUNCATE ON "evidence_blocks"
    FOR EACH STATEMENT EXECUTE FUNCTION "refuse_rewrite"();
