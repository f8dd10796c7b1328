ALTER TABLE "separation_jobs" ADD COLUMN "plan" JSONB;

CREATE TABLE "fleet" (
    "id" INTEGER NOT NULL DEFAULT 1,
    "revision" TEXT NOT NULL,
    "manifests" JSONB NOT NULL,
    "changed_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "fleet_pkey" PRIMARY KEY ("id"),
    CONSTRAINT "fleet_has_one_row" CHECK ("id" = 1)
);

CREATE TABLE "rejected_model_files" (
    "fingerprint" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "rejected_model_files_pkey" PRIMARY KEY ("fingerprint")
);
