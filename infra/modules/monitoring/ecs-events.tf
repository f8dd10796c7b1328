# A program that is frozen, or never started, logs nothing. ECS tells of those, and forgets its reasons within the hour.

locals {
  ecs_events = {
    release-failed = {
      detail-type = ["ECS Deployment State Change"]
      resources   = [{ prefix = "${replace(var.cluster_arn, ":cluster/", ":service/")}/" }]
      detail      = { eventName = ["SERVICE_DEPLOYMENT_FAILED"] }
    }
    task-died = {
      detail-type = ["ECS Task State Change"]
      detail = {
        clusterArn    = [var.cluster_arn]
        group         = [{ prefix = "service:" }]
        lastStatus    = ["STOPPED"]
        stoppedReason = [{ prefix = "Task failed container health checks" }, { prefix = "Essential container in task exited" }]
      }
    }
  }
}

resource "aws_cloudwatch_event_rule" "ecs" {
  for_each = local.ecs_events

  name          = "${var.name}-${each.key}"
  event_pattern = jsonencode(merge(each.value, { source = ["aws.ecs"] }))
}

resource "aws_cloudwatch_log_group" "ecs_events" {
  name              = "/aws/events/${var.name}"
  retention_in_days = 30
}

resource "aws_cloudwatch_log_resource_policy" "ecs_events" {
  policy_name = "${var.name}-ecs-events"
  policy_document = jsonencode({
    Version = "2012-10-17"
    Statement = [{
      Effect    = "Allow"
      Action    = ["logs:CreateLogStream", "logs:PutLogEvents"]
      Principal = { Service = ["events.amazonaws.com", "delivery.logs.amazonaws.com"] }
      Resource  = "${aws_cloudwatch_log_group.ecs_events.arn}:*"
    }]
  })
}

resource "aws_cloudwatch_event_target" "ecs" {
  for_each = aws_cloudwatch_event_rule.ecs

  rule = each.value.name
  arn  = aws_cloudwatch_log_group.ecs_events.arn
}
