ALTER TABLE "agents" ADD COLUMN "alert_rules" JSONB, ADD COLUMN "alert_rules_set_at" TIMESTAMPTZ(3);

CREATE TABLE "alerts" (
    "id" TEXT COLLATE "C" NOT NULL,
    "type" TEXT NOT NULL,
    "agent" TEXT COLLATE "C" NOT NULL,
    "crossing" TEXT COLLATE "C",
    "message" TEXT NOT NULL,
    "figures" JSONB NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "acknowledged_at" TIMESTAMPTZ(3),
    "acknowledged_by" JSONB,

    CONSTRAINT "alerts_pkey" PRIMARY KEY ("id")
);

CREATE UNIQUE INDEX "alerts_agent_type_crossing_key" ON "alerts"("agent", "type", "crossing");

CREATE INDEX "alerts_agent_id_idx" ON "alerts"("agent", "id");

CREATE INDEX "alerts_open_idx" ON "alerts"("id") WHERE (acknowledged_at IS NULL);
