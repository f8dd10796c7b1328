# Not encrypted: CloudWatch cannot publish under the key that AWS manages, and an alarm holds nothing private.
resource "aws_sns_topic" "alarms" {
  name = "${var.name}-alarms"
}

resource "aws_sns_topic_subscription" "email" {
  for_each = toset(var.emails)

  topic_arn = aws_sns_topic.alarms.arn
  protocol  = "email"
  endpoint  = each.key
}

locals {
  log_namespace = "Stemhouse/${var.name}"

  task_failed  = "{ $.msg = \"Task failed\" && $.level = \"error\" }"
  worker_stuck = "{ $.event = \"worker_stuck\" || $.event = \"worker_gave_up\" }"

  log_metrics = {
    api              = { log = "api", name = "BackgroundFailures", pattern = "{ $.msg = \"A background step failed and will be tried again\" }" }
    api-keys         = { log = "api", name = "UnreadableSecrets", pattern = "{ $.msg = \"Webhook secrets cannot be decrypted\" }" }
    media            = { log = "media", name = "TaskFailures", pattern = local.task_failed }
    separation       = { log = "separation", name = "TaskFailures", pattern = local.task_failed }
    media-stuck      = { log = "media", name = "StuckWorkers", pattern = local.worker_stuck }
    separation-stuck = { log = "separation", name = "StuckWorkers", pattern = local.worker_stuck }
  }
}

resource "aws_cloudwatch_log_metric_filter" "this" {
  for_each = local.log_metrics

  name           = each.value.name
  log_group_name = var.log_groups[each.value.log]
  pattern        = each.value.pattern

  metric_transformation {
    namespace = local.log_namespace
    name      = each.value.name
    value     = "1"
  }
}

# For the whole account, which should hold nothing else.
resource "aws_budgets_budget" "monthly" {
  name         = var.name
  budget_type  = "COST"
  time_unit    = "MONTHLY"
  limit_amount = var.monthly_budget_usd
  limit_unit   = "USD"

  dynamic "notification" {
    for_each = ["ACTUAL", "FORECASTED"]

    content {
      notification_type          = notification.value
      comparison_operator        = "GREATER_THAN"
      threshold                  = 100
      threshold_type             = "PERCENTAGE"
      subscriber_email_addresses = var.emails
    }
  }
}
