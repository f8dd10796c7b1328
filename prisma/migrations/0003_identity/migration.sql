-- CreateTable
CREATE TABLE "sessions" (
    "id" UUID NOT NULL,
    "user_id" UUID NOT NULL,
    "generation" INTEGER NOT NULL DEFAULT 0,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "rotated_at" TIMESTAMPTZ(3),
    "expires_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "sessions_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "rate_windows" (
    "key" TEXT NOT NULL,
    "drawn" BIGINT NOT NULL,
    "ends_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "rate_windows_pkey" PRIMARY KEY ("key")
);

-- CreateIndex
CREATE INDEX "sessions_user_id_idx" ON "sessions"("user_id");

-- CreateIndex
CREATE INDEX "sessions_expires_at_idx" ON "sessions"("expires_at");

-- AddForeignKey
ALTER TABLE "sessions" ADD CONSTRAINT "sessions_user_id_fkey" FOREIGN KEY ("user_id") REFERENCES "users"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- A request can be authenticated before its account is deleted and reach its INSERT afterwards. Deletion holds the
-- account lock, so a new row either commits first and is removed with the rest, or waits here and is refused.
CREATE FUNCTION refuse_deleted_owner() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  PERFORM FROM credit_accounts WHERE user_id = NEW.user_id FOR NO KEY UPDATE;
  -- A statement of its own, so that it sees what was committed during the wait.
  IF EXISTS (SELECT FROM users WHERE id = NEW.user_id AND deleted_at IS NOT NULL) THEN
    RAISE EXCEPTION 'refuse_deleted_owner: no new % for a deleted account', TG_TABLE_NAME;
  END IF;
  RETURN NEW;
END $$;

CREATE TRIGGER live_owner BEFORE INSERT ON sessions FOR EACH ROW EXECUTE FUNCTION refuse_deleted_owner();
CREATE TRIGGER live_owner BEFORE INSERT ON api_keys FOR EACH ROW EXECUTE FUNCTION refuse_deleted_owner();
CREATE TRIGGER live_owner BEFORE INSERT ON uploads FOR EACH ROW EXECUTE FUNCTION refuse_deleted_owner();
CREATE TRIGGER live_owner BEFORE INSERT ON media_assets FOR EACH ROW EXECUTE FUNCTION refuse_deleted_owner();
CREATE TRIGGER live_owner BEFORE INSERT ON separation_jobs FOR EACH ROW EXECUTE FUNCTION refuse_deleted_owner();
