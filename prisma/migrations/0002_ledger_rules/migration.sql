-- Rules that Prisma's schema language cannot state. With them no program, ours included, can make a balance
-- differ from the sum of its ledger.

CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  RAISE EXCEPTION '% refuses this %: %', TG_TABLE_NAME, TG_OP, TG_ARGV[0];
END $$;

CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON ledger_entries
  FOR EACH STATEMENT EXECUTE FUNCTION refuse_change('it is append-only');

CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON audit_events
  FOR EACH STATEMENT EXECUTE FUNCTION refuse_change('it is append-only');

CREATE TRIGGER opens_empty BEFORE INSERT ON credit_accounts
  FOR EACH ROW WHEN (NEW.balance <> 0) EXECUTE FUNCTION refuse_change('only ledger entries move a balance');

CREATE TRIGGER follows_ledger BEFORE UPDATE ON credit_accounts
  FOR EACH ROW WHEN (pg_trigger_depth() = 0) EXECUTE FUNCTION refuse_change('only ledger entries move a balance');

CREATE FUNCTION move_balance() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  UPDATE credit_accounts SET balance = NEW.balance_after
  WHERE user_id = NEW.user_id AND balance + NEW.amount = NEW.balance_after;
  IF NOT FOUND THEN
    RAISE EXCEPTION 'ledger entry % does not follow from the balance', NEW.cause;
  END IF;
  RETURN NULL;
END $$;

CREATE TRIGGER moves_balance AFTER INSERT ON ledger_entries FOR EACH ROW EXECUTE FUNCTION move_balance();

-- Only a clawback may take a balance below zero.
ALTER TABLE ledger_entries ADD CONSTRAINT ledger_entries_no_overdraft
  CHECK (amount > 0 OR balance_after >= 0 OR kind = 'clawback');
