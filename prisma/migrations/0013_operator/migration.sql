ALTER TABLE "users" ADD COLUMN "suspended_at" TIMESTAMPTZ(3);

CREATE INDEX "users_suspended_at_idx" ON "users"("suspended_at");

-- A request that was let in before its user was suspended, such as a slow upload, must not start work afterwards.
-- Whoever adds a task holds the account lock, and so does a suspension.
CREATE FUNCTION refuse_suspended_owner() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF EXISTS (SELECT FROM users WHERE id = NEW.user_id AND suspended_at IS NOT NULL) THEN
    RAISE EXCEPTION 'refuse_suspended_owner: no new % for a suspended account', TG_TABLE_NAME;
  END IF;
  RETURN NEW;
END $$;

CREATE TRIGGER unsuspended_owner BEFORE INSERT ON tasks FOR EACH ROW EXECUTE FUNCTION refuse_suspended_owner();

ALTER TABLE "audit_events" ADD COLUMN "customer_id" UUID;

-- Earlier events name their customer only through their target. Nothing but the new column is written.
ALTER TABLE audit_events DISABLE TRIGGER append_only;

UPDATE audit_events SET customer_id = COALESCE(
  (SELECT id FROM users WHERE id = target_id::uuid),
  (SELECT user_id FROM separation_jobs WHERE id = target_id::uuid),
  (SELECT user_id FROM purchases WHERE id = target_id::uuid)
)
WHERE target_id ~ '^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$';

ALTER TABLE audit_events ENABLE TRIGGER append_only;

CREATE INDEX "audit_events_customer_id_id_idx" ON "audit_events"("customer_id", "id");

ALTER TABLE "audit_events" ADD CONSTRAINT "audit_events_customer_id_fkey" FOREIGN KEY ("customer_id") REFERENCES "users"("id") ON DELETE SET NULL ON UPDATE CASCADE;

CREATE TABLE "storage_days" (
    "day" DATE NOT NULL,
    "kind" TEXT NOT NULL,
    "bytes" BIGINT NOT NULL,

    CONSTRAINT "storage_days_pkey" PRIMARY KEY ("day","kind")
);
