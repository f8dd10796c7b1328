CREATE TABLE "partial_previews" (
    "job_id" UUID NOT NULL,
    "user_id" UUID NOT NULL,
    "stems" TEXT[],
    "peaks" BYTEA[],
    "snapshots" JSONB NOT NULL,
    "heard_seconds" DOUBLE PRECISION NOT NULL DEFAULT 0,
    "heard_at" TIMESTAMPTZ(3),

    CONSTRAINT "partial_previews_pkey" PRIMARY KEY ("job_id")
);

CREATE INDEX "partial_previews_user_id_idx" ON "partial_previews"("user_id");

ALTER TABLE "partial_previews" ADD CONSTRAINT "partial_previews_job_id_fkey" FOREIGN KEY ("job_id") REFERENCES "separation_jobs"("id") ON DELETE RESTRICT ON UPDATE CASCADE;
