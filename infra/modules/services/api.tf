module "api_task" {
  source = "../task"

  name       = "${var.name}-api"
  repository = var.repositories["api"]
  release    = var.release
  size       = { cpu = 512, memory_mib = 2048 }
  ports      = [var.target.port]
  secrets    = merge(var.api_secret_arns, local.database_secret)

  # Stored webhook secrets stay as they are for as long as ECS may return to the release before.
  environment = merge({ WEBHOOK_ENCRYPTION_DELAY_SECONDS = "1800" }, local.shared_environment, {
    HOST                   = "0.0.0.0"
    PORT                   = var.target.port
    PUBLIC_URL             = var.public_url
    TRUST_PROXY            = "1"
    SQS_SEPARATION_DLQ_URL = var.queues.separation.dead_letter_url
    SQS_MEDIA_DLQ_URL      = var.queues.media.dead_letter_url
  })

  permissions = {
    # A signed link can do only what its signer may, so these cover the browsers' uploads and downloads too.
    media-objects = {
      actions   = ["s3:GetObject", "s3:PutObject", "s3:DeleteObject", "s3:AbortMultipartUpload", "s3:ListMultipartUploadParts"]
      resources = ["${var.buckets.media.arn}/*"]
    }
    list-media = { actions = ["s3:ListBucket", "s3:ListBucketMultipartUploads"], resources = [var.buckets.media.arn] }
    wake-workers = {
      actions   = ["sqs:SendMessage", "sqs:GetQueueAttributes"]
      resources = [for queue in var.queues : queue.arn]
    }
    dead-letters = {
      actions   = concat(local.consume_actions, ["sqs:GetQueueAttributes"])
      resources = [for queue in var.queues : queue.dead_letter_arn]
    }
  }
}

resource "aws_ecs_service" "api" {
  name            = "api"
  cluster         = var.cluster.arn
  task_definition = module.api_task.definition_arn
  launch_type     = "FARGATE"
  desired_count   = var.api_replicas.min
  propagate_tags  = "SERVICE"

  health_check_grace_period_seconds = 60
  wait_for_steady_state             = true

  deployment_circuit_breaker {
    enable   = true
    rollback = true
  }

  network_configuration {
    subnets         = var.subnet_ids
    security_groups = [var.security_group_ids["api"]]
  }

  load_balancer {
    target_group_arn = var.target.group_arn
    container_name   = "main"
    container_port   = var.target.port
  }

  lifecycle {
    ignore_changes = [desired_count]
  }

  depends_on = [terraform_data.migration, terraform_data.trial]
}

resource "aws_appautoscaling_target" "api" {
  service_namespace  = "ecs"
  scalable_dimension = "ecs:service:DesiredCount"
  resource_id        = "service/${var.cluster.name}/${aws_ecs_service.api.name}"
  min_capacity       = var.api_replicas.min
  max_capacity       = var.api_replicas.max
}

resource "aws_appautoscaling_policy" "api" {
  name               = "cpu"
  policy_type        = "TargetTrackingScaling"
  service_namespace  = aws_appautoscaling_target.api.service_namespace
  scalable_dimension = aws_appautoscaling_target.api.scalable_dimension
  resource_id        = aws_appautoscaling_target.api.resource_id

  target_tracking_scaling_policy_configuration {
    target_value = 50

    predefined_metric_specification {
      predefined_metric_type = "ECSServiceAverageCPUUtilization"
    }
  }
}
