# What the programs share. Each has a file of its own beside this one.

data "aws_region" "current" {}

locals {
  shared_environment = merge(var.settings, {
    STEMHOUSE_ENV            = "production"
    DATABASE_URL             = var.database.url
    AWS_REGION               = data.aws_region.current.region
    S3_BUCKET                = var.buckets.media.name
    SQS_SEPARATION_QUEUE_URL = var.queues.separation.url
    SQS_MEDIA_QUEUE_URL      = var.queues.media.url
  })

  # The driver takes the password from here when the URL has none.
  database_secret = { PGPASSWORD = var.database.password_arn }

  # For the scripts that start a task outside any service.
  one_off_task = {
    AWS_REGION     = data.aws_region.current.region
    CLUSTER        = var.cluster.name
    SUBNETS        = join(",", var.subnet_ids)
    SECURITY_GROUP = var.security_group_ids["worker"]
  }

  worker_environment = merge(local.shared_environment, { MODEL_BUCKET = var.buckets.models.name })

  worker_health_command = ["node", "dist/apps/worker/src/health-check.js"]

  worker_permissions = {
    media-objects = {
      actions   = ["s3:GetObject", "s3:PutObject", "s3:AbortMultipartUpload"]
      resources = ["${var.buckets.media.arn}/*"]
    }
    list-models = { actions = ["s3:ListBucket"], resources = [var.buckets.models.arn] }
    read-models = { actions = ["s3:GetObject"], resources = ["${var.buckets.models.arn}/*"] }
    task-protection = {
      actions   = ["ecs:UpdateTaskProtection"]
      resources = ["${replace(var.cluster.arn, ":cluster/", ":task/")}/*"]
    }
  }

  consume_actions = ["sqs:ReceiveMessage", "sqs:ChangeMessageVisibility", "sqs:DeleteMessage"]

  # A running task keeps its message in flight, so `running` counts busy workers.
  queue_metrics = {
    for queue_name, queue in var.queues : queue_name => {
      for id, metric in {
        waiting = { name = "ApproximateNumberOfMessagesVisible", stat = "Maximum" }
        running = { name = "ApproximateNumberOfMessagesNotVisible", stat = "Maximum" }
        sent    = { name = "NumberOfMessagesSent", stat = "Sum" }
      } : id => merge(metric, { namespace = "AWS/SQS", dimensions = { QueueName = queue.name } })
    }
  }
}
