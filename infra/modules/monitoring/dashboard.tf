data "aws_region" "current" {}

locals {
  elb = ["LoadBalancer", local.load_balancer.LoadBalancer]

  charts = concat(
    [
      for queue_name, queue in var.queues : {
        title = "The ${queue_name} queue"
        stat  = "Maximum"
        metrics = [
          ["AWS/SQS", "ApproximateNumberOfMessagesVisible", "QueueName", queue.name, { label = "Waiting" }],
          ["AWS/SQS", "ApproximateNumberOfMessagesNotVisible", "QueueName", queue.name, { label = "Running" }],
          ["AWS/SQS", "ApproximateAgeOfOldestMessage", "QueueName", queue.name, { label = "Oldest, s", yAxis = "right" }],
        ]
      }
    ],
    [
      for pool_name, pool in var.gpu_pools : {
        title = "GPU instances, ${pool_name}"
        stat  = "Maximum"
        metrics = [
          ["AWS/AutoScaling", "GroupDesiredCapacity", "AutoScalingGroupName", pool.group_name, { label = "Asked for" }],
          ["AWS/AutoScaling", "GroupInServiceInstances", "AutoScalingGroupName", pool.group_name, { label = "Granted" }],
        ]
      }
    ],
    [
      {
        title = "Requests"
        stat  = "Sum"
        metrics = [
          for name in ["RequestCount", "HTTPCode_Target_5XX_Count", "HTTPCode_ELB_5XX_Count"] :
          concat(["AWS/ApplicationELB", name], local.elb)
        ]
      },
      {
        title   = "Seconds to answer"
        stat    = "p50"
        metrics = [for stat in ["p50", "p99"] : ["AWS/ApplicationELB", "TargetResponseTime", local.elb[0], local.elb[1], { stat = stat }]]
      },
      {
        title   = "Failures"
        stat    = "Sum"
        metrics = [for name in ["TaskFailures", "StuckWorkers", "BackgroundFailures"] : [local.log_namespace, name]]
      },
      {
        title   = "Database"
        stat    = "Average"
        metrics = [for name in ["CPUUtilization", "DatabaseConnections"] : ["AWS/RDS", name, "DBInstanceIdentifier", var.database_identifier]]
      },
    ],
  )
}

resource "aws_cloudwatch_dashboard" "this" {
  dashboard_name = var.name
  dashboard_body = jsonencode({
    widgets = concat(
      [{
        type       = "alarm"
        width      = 24
        height     = 4
        properties = { title = "Alarms", alarms = [for alarm in aws_cloudwatch_metric_alarm.this : alarm.arn] }
      }],
      [
        for chart in local.charts : {
          type       = "metric"
          width      = 12
          height     = 6
          properties = merge(chart, { region = data.aws_region.current.region, period = 60, view = "timeSeries" })
        }
      ],
    )
  })
}
