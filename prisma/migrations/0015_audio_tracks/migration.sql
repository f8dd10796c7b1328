ALTER TABLE "media_assets" ADD COLUMN "audio_tracks" JSONB NOT NULL DEFAULT '[]';

ALTER TABLE "separation_jobs" ADD COLUMN "selected_seconds" DOUBLE PRECISION;
