CREATE TYPE "signup_hold" AS ENUM ('email_unverified', 'mailbox_used');

ALTER TABLE "users" ADD COLUMN "plan_set_by_hand" BOOLEAN NOT NULL DEFAULT false, ADD COLUMN "signup_hold" "signup_hold";

ALTER TABLE "api_keys" ADD COLUMN "spending_cap" INTEGER;

ALTER TABLE "separation_jobs" ADD COLUMN "api_key_id" UUID;

CREATE INDEX "separation_jobs_api_key_id_idx" ON "separation_jobs"("api_key_id");

ALTER TABLE "separation_jobs" ADD CONSTRAINT "separation_jobs_api_key_id_fkey" FOREIGN KEY ("api_key_id") REFERENCES "api_keys"("id") ON DELETE SET NULL ON UPDATE CASCADE;

ALTER TABLE "purchases" ADD COLUMN "receipt_url" TEXT, ADD COLUMN "receipt_read_at" TIMESTAMPTZ(3),
  ALTER COLUMN "stripe_session_id" DROP NOT NULL;

-- The sweep reads each earlier purchase once more, which brings its receipt.
UPDATE purchases SET next_check_at = now() WHERE status = 'paid' AND next_check_at IS NULL;

CREATE TABLE "rewarded_mailboxes" (
    "hash" BYTEA NOT NULL,

    CONSTRAINT "rewarded_mailboxes_pkey" PRIMARY KEY ("hash")
);

-- Equal for addresses that differ only in case, quotes, a plus-tag or the domain's final dot, and at Gmail in dots or
-- the domain's older name. It is SQL so that the users below and later ones go through the same rule.
CREATE FUNCTION mailbox_hash(address text) RETURNS bytea LANGUAGE sql STABLE STRICT AS $$
  SELECT sha256(convert_to(
    CASE WHEN host IN ('gmail.com', 'googlemail.com') THEN replace(untagged, '.', '') || '@gmail.com'
         ELSE untagged || '@' || host END, 'UTF8'))
  FROM lower(btrim(address)) AS whole,
       rtrim(coalesce(substring(whole FROM '@([^@]*)$'), ''), '.') AS host,
       regexp_replace(replace(regexp_replace(whole, '@[^@]*$', ''), '"', ''), '^(.[^+]*)\+.*$', '\1') AS untagged
$$;

-- An unverified address may be someone else's, whose credits it must not use up.
INSERT INTO rewarded_mailboxes (hash)
SELECT DISTINCT mailbox_hash(email) FROM users
WHERE email_verified AND email IS NOT NULL AND id IN (SELECT user_id FROM ledger_entries WHERE kind = 'signup');
