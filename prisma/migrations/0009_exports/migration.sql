CREATE TYPE "export_track_status" AS ENUM ('separating', 'pending', 'exported', 'failed');

CREATE TYPE "asset_kind" AS ENUM ('audio', 'zip', 'bin', 'graphics', 'lyrics');

ALTER TYPE "task_kind" ADD VALUE 'export';

ALTER TABLE "media_assets" ADD COLUMN     "details" JSONB NOT NULL DEFAULT '{}',
ADD COLUMN     "has_graphics" BOOLEAN NOT NULL DEFAULT false,
ADD COLUMN     "kind" "asset_kind" NOT NULL DEFAULT 'audio';

CREATE TABLE "exports" (
    "id" UUID NOT NULL,
    "user_id" UUID NOT NULL,
    "status" "job_status" NOT NULL DEFAULT 'queued',
    "is_separating" BOOLEAN NOT NULL DEFAULT true,
    "progress" INTEGER NOT NULL DEFAULT 0,
    "options" JSONB NOT NULL,
    "existing_index" BYTEA,
    "separation" JSONB,
    "idempotency_key" TEXT,
    "request_hash" TEXT,
    "request_id" TEXT NOT NULL,
    "object_key" TEXT,
    "size_bytes" BIGINT,
    "error_code" TEXT,
    "error_message" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "finished_at" TIMESTAMPTZ(3),
    "expires_at" TIMESTAMPTZ(3),
    "purged_at" TIMESTAMPTZ(3),
    "deleted_at" TIMESTAMPTZ(3),

    CONSTRAINT "exports_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "export_tracks" (
    "export_id" UUID NOT NULL,
    "position" INTEGER NOT NULL,
    "status" "export_track_status" NOT NULL,
    "asset_id" UUID NOT NULL,
    "graphics_asset_id" UUID,
    "lyrics_asset_id" UUID,
    "job_id" UUID,
    "stem" TEXT,
    "owns_job" BOOLEAN NOT NULL DEFAULT false,
    "quoted_credits" INTEGER NOT NULL DEFAULT 0,
    "source_name" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "index_number" TEXT NOT NULL,
    "is_listed" BOOLEAN NOT NULL,
    "details" JSONB NOT NULL,
    "graphics" TEXT,
    "warnings" TEXT[] DEFAULT ARRAY[]::TEXT[],
    "error_code" TEXT,
    "error_message" TEXT,

    CONSTRAINT "export_tracks_pkey" PRIMARY KEY ("export_id","position")
);

CREATE INDEX "exports_user_id_id_idx" ON "exports"("user_id", "id");

CREATE INDEX "exports_user_id_status_idx" ON "exports"("user_id", "status");

CREATE INDEX "exports_purged_at_expires_at_idx" ON "exports"("purged_at", "expires_at");

CREATE UNIQUE INDEX "exports_user_id_idempotency_key_key" ON "exports"("user_id", "idempotency_key");

CREATE INDEX "export_tracks_asset_id_idx" ON "export_tracks"("asset_id");

CREATE INDEX "export_tracks_graphics_asset_id_idx" ON "export_tracks"("graphics_asset_id");

CREATE INDEX "export_tracks_lyrics_asset_id_idx" ON "export_tracks"("lyrics_asset_id");

CREATE INDEX "export_tracks_job_id_idx" ON "export_tracks"("job_id");

ALTER TABLE "exports" ADD CONSTRAINT "exports_user_id_fkey" FOREIGN KEY ("user_id") REFERENCES "users"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "export_tracks" ADD CONSTRAINT "export_tracks_export_id_fkey" FOREIGN KEY ("export_id") REFERENCES "exports"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "export_tracks" ADD CONSTRAINT "export_tracks_asset_id_fkey" FOREIGN KEY ("asset_id") REFERENCES "media_assets"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "export_tracks" ADD CONSTRAINT "export_tracks_graphics_asset_id_fkey" FOREIGN KEY ("graphics_asset_id") REFERENCES "media_assets"("id") ON DELETE SET NULL ON UPDATE CASCADE;

ALTER TABLE "export_tracks" ADD CONSTRAINT "export_tracks_lyrics_asset_id_fkey" FOREIGN KEY ("lyrics_asset_id") REFERENCES "media_assets"("id") ON DELETE SET NULL ON UPDATE CASCADE;

ALTER TABLE "export_tracks" ADD CONSTRAINT "export_tracks_job_id_fkey" FOREIGN KEY ("job_id") REFERENCES "separation_jobs"("id") ON DELETE SET NULL ON UPDATE CASCADE;
CREATE TRIGGER live_owner BEFORE INSERT ON exports FOR EACH ROW EXECUTE FUNCTION refuse_deleted_owner();
