locals {
  load_balancer = { LoadBalancer = var.load_balancer_dimensions["LoadBalancer"] }
  database      = { DBInstanceIdentifier = var.database_identifier }

  # Each key is a heading in docs/runbooks.md. An alarm goes off when its metric has been `above` or `below` the limit
  # in every one of its periods.
  alarms = {
    api-down = {
      metric = ["AWS/ApplicationELB", "HealthyHostCount", "Maximum"], dimensions = var.load_balancer_dimensions
      when   = "below", limit = 1, period_minutes = 1, periods = 2
    }
    api-errors = {
      metric = ["AWS/ApplicationELB", "HTTPCode_Target_5XX_Count", "Sum"], dimensions = local.load_balancer
      when   = "above", limit = 10, period_minutes = 5, periods = 1
    }
    load-balancer-errors = {
      metric = ["AWS/ApplicationELB", "HTTPCode_ELB_5XX_Count", "Sum"], dimensions = local.load_balancer
      when   = "above", limit = 10, period_minutes = 5, periods = 1
    }
    # The median: completing an upload waits for its probe, so the slowest answers are slow by design.
    api-slow = {
      metric = ["AWS/ApplicationELB", "TargetResponseTime", "p50"], dimensions = local.load_balancer
      when   = "above", limit = 0.2, period_minutes = 5, periods = 3
    }
    background-failures = {
      metric = [local.log_namespace, "BackgroundFailures", "Sum"], dimensions = {}
      when   = "above", limit = 5, period_minutes = 5, periods = 2
    }
    task-failures = {
      metric = [local.log_namespace, "TaskFailures", "Sum"], dimensions = {}
      when   = "above", limit = 5, period_minutes = 15, periods = 1
    }
    worker-stuck = {
      metric = [local.log_namespace, "StuckWorkers", "Sum"], dimensions = {}
      when   = "above", limit = 0, period_minutes = 5, periods = 1
    }
    task-died = {
      metric = ["AWS/Events", "TriggeredRules", "Sum"], dimensions = { RuleName = aws_cloudwatch_event_rule.ecs["task-died"].name }
      when   = "above", limit = 0, period_minutes = 5, periods = 1
    }
    release-failed = {
      metric = ["AWS/Events", "TriggeredRules", "Sum"], dimensions = { RuleName = aws_cloudwatch_event_rule.ecs["release-failed"].name }
      when   = "above", limit = 0, period_minutes = 5, periods = 1
    }
    webhook-key-missing = {
      metric = [local.log_namespace, "UnreadableSecrets", "Sum"], dimensions = {}
      when   = "above", limit = 0, period_minutes = 10, periods = 1
    }
    # Counts rather than the oldest message's age, which a long job raises while nobody waits.
    separation-backlog = {
      metric = ["AWS/SQS", "ApproximateNumberOfMessagesVisible", "Minimum"], dimensions = { QueueName = var.queues["separation"].name }
      when   = "above", limit = 0, period_minutes = 5, periods = 4
    }
    media-backlog = {
      metric = ["AWS/SQS", "ApproximateNumberOfMessagesVisible", "Minimum"], dimensions = { QueueName = var.queues["media"].name }
      when   = "above", limit = 0, period_minutes = 5, periods = 2
    }
    separation-dead-letters = {
      metric = ["AWS/SQS", "ApproximateNumberOfMessagesVisible", "Maximum"], dimensions = { QueueName = var.queues["separation"].dead_letter_name }
      when   = "above", limit = 0, period_minutes = 5, periods = 1
    }
    media-dead-letters = {
      metric = ["AWS/SQS", "ApproximateNumberOfMessagesVisible", "Maximum"], dimensions = { QueueName = var.queues["media"].dead_letter_name }
      when   = "above", limit = 0, period_minutes = 5, periods = 1
    }
    on-demand-fallback = {
      metric = ["AWS/AutoScaling", "GroupInServiceInstances", "Minimum"], dimensions = { AutoScalingGroupName = var.gpu_pools["on-demand"].group_name }
      when   = "above", limit = 0, period_minutes = 60, periods = 3
    }
    database-cpu = {
      metric = ["AWS/RDS", "CPUUtilization", "Average"], dimensions = local.database
      when   = "above", limit = 80, period_minutes = 5, periods = 3
    }
    database-memory = {
      metric = ["AWS/RDS", "FreeableMemory", "Minimum"], dimensions = local.database
      when   = "below", limit = 256 * 1024 * 1024, period_minutes = 5, periods = 2
    }
    # RDS grows the disk when a tenth is left, so less than this means that it could not.
    database-disk = {
      metric = ["AWS/RDS", "FreeStorageSpace", "Minimum"], dimensions = local.database
      when   = "below", limit = 1536 * 1024 * 1024, period_minutes = 5, periods = 1
    }
  }
}

resource "aws_cloudwatch_metric_alarm" "this" {
  for_each = local.alarms

  alarm_name        = "${var.name}-${each.key}"
  alarm_description = "Runbook: docs/runbooks.md#${each.key}"

  namespace          = each.value.metric[0]
  metric_name        = each.value.metric[1]
  statistic          = startswith(each.value.metric[2], "p") ? null : each.value.metric[2]
  extended_statistic = startswith(each.value.metric[2], "p") ? each.value.metric[2] : null
  dimensions         = each.value.dimensions

  comparison_operator = each.value.when == "above" ? "GreaterThanThreshold" : "LessThanThreshold"
  threshold           = each.value.limit
  period              = 60 * each.value.period_minutes
  evaluation_periods  = each.value.periods

  # Counts of trouble are not published while there is none. Signs of life that stop are trouble.
  treat_missing_data = each.value.when == "above" ? "notBreaching" : "breaching"

  alarm_actions = [aws_sns_topic.alarms.arn]
  ok_actions    = [aws_sns_topic.alarms.arn]
}
