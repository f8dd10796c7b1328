locals {
  media_concurrency = 3

  media_demand = {
    expression     = "CEIL((running + waiting) / ${local.media_concurrency})"
    metrics        = { for id in ["running", "waiting"] : id => local.queue_metrics["media"][id] }
    period_minutes = 10
    periods        = 1
  }
}

module "media_task" {
  source = "../task"

  name       = "${var.name}-media"
  repository = var.repositories["worker"]
  release    = var.release
  size       = { cpu = 2048, memory_mib = 4096, disk_gib = 100 }
  secrets    = local.database_secret

  health_check = { command = local.worker_health_command, retries = 3 }

  environment = merge(local.worker_environment, {
    WORKER_QUEUES            = "media"
    WORKER_MEDIA_CONCURRENCY = local.media_concurrency
    DATABASE_POOL_SIZE       = "5"
  })

  permissions = merge(local.worker_permissions, {
    consume = { actions = local.consume_actions, resources = [var.queues.media.arn] }
  })
}

resource "aws_ecs_service" "media" {
  name            = "media"
  cluster         = var.cluster.arn
  task_definition = module.media_task.definition_arn
  launch_type     = "FARGATE"
  desired_count   = var.media_workers.min
  propagate_tags  = "SERVICE"

  deployment_circuit_breaker {
    enable   = true
    rollback = true
  }

  network_configuration {
    subnets         = var.subnet_ids
    security_groups = [var.security_group_ids["worker"]]
  }

  lifecycle {
    ignore_changes = [desired_count]
  }

  depends_on = [terraform_data.migration, terraform_data.trial]
}

module "media_scaling" {
  source = "../worker-scaling"

  cluster_name = var.cluster.name
  service_name = aws_ecs_service.media.name
  min_workers  = var.media_workers.min
  max_workers  = var.media_workers.max
  wanted       = local.media_demand
  keep         = local.media_demand
}
