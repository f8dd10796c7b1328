ALTER TYPE "attempt_outcome" ADD VALUE 'yielded';

ALTER TABLE "tasks" ADD COLUMN "paid" BOOLEAN NOT NULL DEFAULT false, ADD COLUMN "checkpoint" JSONB;

UPDATE "tasks" SET "paid" = true FROM "users"
WHERE "users"."id" = "user_id" AND "plan" = 'paid' AND "state" IN ('waiting', 'leased');

DROP INDEX "tasks_state_queue_turn_id_idx";

CREATE INDEX "tasks_state_queue_paid_turn_id_idx" ON "tasks"("state", "queue", "paid", "turn", "id");

ALTER TABLE "task_attempts"
    ADD COLUMN "compute_seconds" DOUBLE PRECISION,
    ADD COLUMN "idle_seconds" DOUBLE PRECISION NOT NULL DEFAULT 0;

UPDATE "task_attempts" SET "compute_seconds" = GREATEST(0, extract(epoch FROM "ended_at" - "started_at"))
WHERE "ended_at" IS NOT NULL;

CREATE INDEX "task_attempts_ended_at_idx" ON "task_attempts"("ended_at");

CREATE TABLE "task_lanes" (
    "name" TEXT NOT NULL,
    "paid_in_a_row" INTEGER NOT NULL DEFAULT 0,

    CONSTRAINT "task_lanes_pkey" PRIMARY KEY ("name")
);

INSERT INTO "task_lanes" ("name") VALUES ('separation'), ('long'), ('probe'), ('mix');

CREATE TABLE "daily_compute" (
    "user_id" UUID NOT NULL,
    "day" DATE NOT NULL,
    "media_seconds" DOUBLE PRECISION NOT NULL,
    "refunded_seconds" DOUBLE PRECISION NOT NULL,

    CONSTRAINT "daily_compute_pkey" PRIMARY KEY ("user_id")
);
