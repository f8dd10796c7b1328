CREATE TYPE "checkout_mode" AS ENUM ('local', 'test', 'live');

CREATE TYPE "purchase_status" AS ENUM ('open', 'processing', 'expired', 'failed', 'paid');

CREATE TYPE "movement_kind" AS ENUM ('payment', 'refund', 'refund_failure', 'dispute', 'dispute_reversal');

CREATE TABLE "purchases" (
    "id" UUID NOT NULL,
    "user_id" UUID NOT NULL,
    "pack_id" TEXT NOT NULL,
    "pack_name" TEXT NOT NULL,
    "credits" INTEGER NOT NULL,
    "amount_cents" INTEGER NOT NULL,
    "currency" TEXT NOT NULL,
    "mode" "checkout_mode" NOT NULL,
    "status" "purchase_status" NOT NULL DEFAULT 'open',
    "stripe_session_id" TEXT NOT NULL,
    "stripe_payment_intent_id" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "polled_at" TIMESTAMPTZ(3),
    "next_check_at" TIMESTAMPTZ(3),

    CONSTRAINT "purchases_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "payment_movements" (
    "kind" "movement_kind" NOT NULL,
    "stripe_id" TEXT NOT NULL,
    "purchase_id" UUID NOT NULL,
    "amount_cents" INTEGER NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "payment_movements_pkey" PRIMARY KEY ("kind","stripe_id")
);

CREATE TABLE "refund_requests" (
    "id" UUID NOT NULL,
    "idempotency_key" TEXT NOT NULL,
    "purchase_id" UUID NOT NULL,
    "asked_cents" INTEGER,
    "amount_cents" INTEGER NOT NULL,
    "reserved_until" TIMESTAMPTZ(3),
    "stripe_refund_id" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "refund_requests_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "stripe_event_scans" (
    "mode" "checkout_mode" NOT NULL,
    "read_until" TIMESTAMPTZ(3) NOT NULL,
    "next_scan_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "stripe_event_scans_pkey" PRIMARY KEY ("mode")
);

CREATE UNIQUE INDEX "purchases_stripe_session_id_key" ON "purchases"("stripe_session_id");

CREATE UNIQUE INDEX "purchases_stripe_payment_intent_id_key" ON "purchases"("stripe_payment_intent_id");

CREATE INDEX "purchases_user_id_id_idx" ON "purchases"("user_id", "id");

CREATE INDEX "purchases_next_check_at_idx" ON "purchases"("next_check_at");

CREATE INDEX "payment_movements_purchase_id_idx" ON "payment_movements"("purchase_id");

CREATE INDEX "payment_movements_created_at_idx" ON "payment_movements"("created_at");

CREATE UNIQUE INDEX "refund_requests_idempotency_key_key" ON "refund_requests"("idempotency_key");

CREATE INDEX "refund_requests_purchase_id_idx" ON "refund_requests"("purchase_id");

ALTER TABLE "purchases" ADD CONSTRAINT "purchases_user_id_fkey" FOREIGN KEY ("user_id") REFERENCES "users"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "payment_movements" ADD CONSTRAINT "payment_movements_purchase_id_fkey" FOREIGN KEY ("purchase_id") REFERENCES "purchases"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "refund_requests" ADD CONSTRAINT "refund_requests_purchase_id_fkey" FOREIGN KEY ("purchase_id") REFERENCES "purchases"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON payment_movements
  FOR EACH STATEMENT EXECUTE FUNCTION refuse_change('it is append-only');
