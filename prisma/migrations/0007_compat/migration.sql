-- CreateTable
CREATE TABLE "upload_tickets" (
    "id" UUID NOT NULL,
    "user_id" UUID NOT NULL,
    "filename" TEXT NOT NULL,
    "asset_id" UUID,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "upload_tickets_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "stemsplit_orders" (
    "job_id" UUID NOT NULL,
    "user_id" UUID NOT NULL,
    "request_hash" TEXT NOT NULL,
    "metadata" TEXT,

    CONSTRAINT "stemsplit_orders_pkey" PRIMARY KEY ("job_id")
);

-- CreateIndex
CREATE INDEX "upload_tickets_user_id_idx" ON "upload_tickets"("user_id");

-- CreateIndex
CREATE INDEX "upload_tickets_expires_at_idx" ON "upload_tickets"("expires_at");

-- CreateIndex
CREATE INDEX "stemsplit_orders_user_id_request_hash_idx" ON "stemsplit_orders"("user_id", "request_hash");

-- AddForeignKey
ALTER TABLE "upload_tickets" ADD CONSTRAINT "upload_tickets_user_id_fkey" FOREIGN KEY ("user_id") REFERENCES "users"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "stemsplit_orders" ADD CONSTRAINT "stemsplit_orders_job_id_fkey" FOREIGN KEY ("job_id") REFERENCES "separation_jobs"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "stemsplit_orders" ADD CONSTRAINT "stemsplit_orders_user_id_fkey" FOREIGN KEY ("user_id") REFERENCES "users"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

CREATE TRIGGER live_owner BEFORE INSERT ON upload_tickets FOR EACH ROW EXECUTE FUNCTION refuse_deleted_owner();
CREATE TRIGGER live_owner BEFORE INSERT ON stemsplit_orders FOR EACH ROW EXECUTE FUNCTION refuse_deleted_owner();
