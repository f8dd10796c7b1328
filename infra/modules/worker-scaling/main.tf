# Sets a service to the number of workers that an expression asks for. Setting an exact number, rather than adding
# one, cannot overshoot while instances boot, and needs no division by a worker count that may be zero.

locals {
  # A policy holds at most 20 steps, so larger numbers are rounded up to the next of these.
  rungs = concat(
    [for size in [1, 2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 26, 32, 48, 64, 96, 128, 192, 256] : size if size < var.max_workers],
    [var.max_workers],
  )

  # Bounds are measured from the alarms' threshold of 1. The lower one is included and the upper one is not.
  steps = {
    wanted = [
      for index, size in local.rungs : {
        lower   = concat([0], local.rungs)[index]
        upper   = size == var.max_workers ? null : size
        workers = max(size, var.min_workers)
      }
    ]
    unwanted = [{ lower = null, upper = 0, workers = var.min_workers }]
  }

  alarms = {
    wanted   = { signal = var.wanted, comparison = "GreaterThanOrEqualToThreshold" }
    unwanted = { signal = var.keep, comparison = "LessThanThreshold" }
  }
}

resource "aws_appautoscaling_target" "this" {
  service_namespace  = "ecs"
  scalable_dimension = "ecs:service:DesiredCount"
  resource_id        = "service/${var.cluster_name}/${var.service_name}"
  min_capacity       = var.min_workers
  max_capacity       = var.max_workers
}

resource "aws_appautoscaling_policy" "this" {
  for_each = local.steps

  name               = each.key
  policy_type        = "StepScaling"
  service_namespace  = aws_appautoscaling_target.this.service_namespace
  scalable_dimension = aws_appautoscaling_target.this.scalable_dimension
  resource_id        = aws_appautoscaling_target.this.resource_id

  step_scaling_policy_configuration {
    adjustment_type         = "ExactCapacity"
    metric_aggregation_type = "Maximum"
    cooldown                = 30

    dynamic "step_adjustment" {
      for_each = each.value

      content {
        metric_interval_lower_bound = step_adjustment.value.lower
        metric_interval_upper_bound = step_adjustment.value.upper
        scaling_adjustment          = step_adjustment.value.workers
      }
    }
  }
}

# One of the two is nearly always in the alarm state, and CloudWatch runs its policy again every minute.
resource "aws_cloudwatch_metric_alarm" "this" {
  for_each = local.alarms

  alarm_name          = "${var.cluster_name}-scaling-${var.service_name}-${each.key}"
  alarm_description   = "Drives scaling. Its alarm state is normal."
  comparison_operator = each.value.comparison
  threshold           = 1
  evaluation_periods  = each.value.signal.periods
  treat_missing_data  = "notBreaching"
  alarm_actions       = [aws_appautoscaling_policy.this[each.key].arn]

  metric_query {
    id          = "workers"
    expression  = each.value.signal.expression
    return_data = true
  }

  dynamic "metric_query" {
    for_each = each.value.signal.metrics

    content {
      id = metric_query.key

      metric {
        namespace   = metric_query.value.namespace
        metric_name = metric_query.value.name
        dimensions  = metric_query.value.dimensions
        stat        = metric_query.value.stat
        period      = 60 * each.value.signal.period_minutes
      }
    }
  }
}
