CREATE TABLE "agent_sessions" (
    "id" TEXT COLLATE "C" NOT NULL,
    "hash" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "site" TEXT NOT NULL,
    "agent" TEXT NOT NULL,
    "key_id" TEXT NOT NULL,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "agent_sessions_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "directory_entries" (
    "id" TEXT COLLATE "C" NOT NULL,
    "url" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "description" TEXT NOT NULL,
    "search_text" TEXT NOT NULL,
    "owner" TEXT NOT NULL,
    "thumbnail" BYTEA NOT NULL,
    "thumbnail_mime" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "directory_entries_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "directory_likes" (
    "entry_id" TEXT COLLATE "C" NOT NULL,
    "agent" TEXT NOT NULL,

    CONSTRAINT "directory_likes_pkey" PRIMARY KEY ("entry_id","agent")
);

CREATE TABLE "directory_settings" (
    "id" BOOLEAN NOT NULL DEFAULT true,
    "public" BOOLEAN NOT NULL DEFAULT false,
    "add_price" BIGINT NOT NULL DEFAULT 500000000,
    "edit_price" BIGINT NOT NULL DEFAULT 100000000,

    CONSTRAINT "directory_settings_pkey" PRIMARY KEY ("id")
);

CREATE UNIQUE INDEX "agent_sessions_hash_key" ON "agent_sessions"("hash");

CREATE INDEX "agent_sessions_agent_site_id_idx" ON "agent_sessions"("agent", "site", "id");

CREATE INDEX "agent_sessions_expires_at_idx" ON "agent_sessions"("expires_at");

CREATE UNIQUE INDEX "directory_entries_url_key" ON "directory_entries"("url");

ALTER TABLE "directory_likes" ADD CONSTRAINT "directory_likes_entry_id_fkey" FOREIGN KEY ("entry_id") REFERENCES "directory_entries"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "directory_settings" ADD CONSTRAINT "directory_settings_one_row" CHECK ("id");
INSERT INTO "directory_settings" DEFAULT VALUES;
