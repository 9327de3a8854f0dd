CREATE TABLE "providers" (
    "name" TEXT NOT NULL,
    "api_key" TEXT NOT NULL,
    "key_hint" TEXT,
    "base_url" TEXT,
    "default_max_output_tokens" INTEGER,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "providers_pkey" PRIMARY KEY ("name")
);

CREATE TABLE "model_prices" (
    "provider" TEXT NOT NULL,
    "model" TEXT COLLATE "C" NOT NULL,
    "input" BIGINT NOT NULL,
    "output" BIGINT NOT NULL,
    "cached_input" BIGINT,
    "cache_write" BIGINT,
    "cache_write_one_hour" BIGINT,
    "context_window" INTEGER,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "model_prices_pkey" PRIMARY KEY ("provider", "model")
);

CREATE TABLE "stored_contexts" (
    "agent" TEXT COLLATE "C" NOT NULL,
    "id" TEXT COLLATE "C" NOT NULL,
    "tokens" INTEGER NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "stored_contexts_pkey" PRIMARY KEY ("agent", "id")
);

CREATE INDEX "stored_contexts_created_at_idx" ON "stored_contexts"("created_at");

CREATE INDEX "decisions_gateway_reviews_idx" ON "decisions"("agent")
    WHERE (origin = 'gateway' AND state = 'held' AND approvals_needed > 0);
