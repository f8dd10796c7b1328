module "session_secret" {
  source = "../../modules/generated-secret"

  name = "${var.name}/SESSION_SECRET"
}

module "webhook_secret" {
  source = "../../modules/generated-secret"

  name = "${var.name}/WEBHOOK_ENCRYPTION_SECRET"
}

# Each key's successor. Every replica accepts it already, so infra/secrets.sh can change over with one restart.
module "spare_secret" {
  source   = "../../modules/generated-secret"
  for_each = { SESSION_EXTRA_SECRETS = "SESSION_SECRET", WEBHOOK_ENCRYPTION_EXTRA_SECRETS = "WEBHOOK_ENCRYPTION_SECRET" }

  name = "${var.name}/${each.value}.spare"
}

# Made empty. Their values are put in by hand, so that they never pass through Terraform.
resource "aws_secretsmanager_secret" "api" {
  for_each = var.api_secrets

  name = "${var.name}/${each.key}"

  # Otherwise a name that was taken out could not be put back for 30 days.
  recovery_window_in_days = 0
}

# No task can start with a secret that is empty, so the apply stops here, short of the API. This reads no value.
data "aws_secretsmanager_secret_versions" "api" {
  for_each = { for name, secret in aws_secretsmanager_secret.api : name => secret.arn if var.release != null }

  secret_id = each.value

  lifecycle {
    postcondition {
      condition     = try(length(self.versions), 0) > 0
      error_message = "${each.key} has no value. Give it one with infra/secrets.sh, and apply again."
    }
  }
}

locals {
  api_secret_arns = merge(
    { SESSION_SECRET = module.session_secret.arn, WEBHOOK_ENCRYPTION_SECRET = module.webhook_secret.arn },
    { for name, spare in module.spare_secret : name => spare.arn },
    { for name, filled in data.aws_secretsmanager_secret_versions.api : name => filled.secret_arn },
  )
}
