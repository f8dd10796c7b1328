ALTER TABLE "media_assets" ADD COLUMN "has_video" BOOLEAN;

CREATE TABLE "extra_files" (
    "job_id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "object_key" TEXT NOT NULL,
    "size_bytes" BIGINT NOT NULL,

    CONSTRAINT "extra_files_pkey" PRIMARY KEY ("job_id","name")
);

ALTER TABLE "extra_files" ADD CONSTRAINT "extra_files_job_id_fkey" FOREIGN KEY ("job_id") REFERENCES "separation_jobs"("id") ON DELETE RESTRICT ON UPDATE CASCADE;
