locals {
  separation_metrics = local.queue_metrics["separation"]

  spot_metrics = {
    for id, name in { asked = "GroupDesiredCapacity", granted = "GroupInServiceInstances" } : id => {
      namespace             = "AWS/AutoScaling"
      name                  = name
      stat                  = "Maximum"
      dimensions            = { AutoScalingGroupName = var.cluster.gpu_pools["spot"].group_name }
    }
  }

  needed = "running + FLOOR(waiting / ${var.scaling.waiting_per_worker})"

  # Peaks over a sliding window rise at once and fall only when the window has passed. SQS samples its counts once a
  # minute and can miss a short job altogether, so any message sent keeps one worker.
  spot_demand = {
    expression     = "IF(${local.needed} >= 1, ${local.needed}, IF(waiting + sent > 0, 1, 0))"
    metrics        = local.separation_metrics
    period_minutes = var.scaling.hold_minutes
    periods        = 1
  }

  # While jobs wait and EC2 grants fewer spot instances than were asked for, on-demand makes up the difference.
  fallback_demand = {
    expression     = "IF(asked > granted AND waiting > 0, running + CEIL(waiting / ${var.scaling.waiting_per_worker}) - granted, 0)"
    metrics        = merge(local.spot_metrics, { for id in ["running", "waiting"] : id => local.separation_metrics[id] })
    period_minutes = 1
    periods        = var.scaling.fallback_after_minutes
  }

  # It stays until spot has been whole for long enough to have started its workers.
  spot_shortfall = {
    expression     = "asked - granted"
    metrics        = local.spot_metrics
    period_minutes = 1
    periods        = 5
  }

  pool_policies = {
    spot      = { min_workers = var.scaling.min_workers, wanted = local.spot_demand, keep = local.spot_demand }
    on-demand = { min_workers = 0, wanted = local.fallback_demand, keep = local.spot_shortfall }
  }
}

module "separation_task" {
  source = "../task"

  name       = "${var.name}-separation"
  repository = var.repositories["worker-cuda"]
  release    = var.release
  gpu        = true
  size       = { cpu = 4096, memory_mib = 14336 }
  secrets    = local.database_secret

  # With the start period, this gives a new instance ten minutes to fetch its models and warm them up.
  health_check = { command = local.worker_health_command, retries = 10 }

  environment = merge(local.worker_environment, {
    WORKER_QUEUES      = "separation"
    STEMHOUSE_PROVIDER = "cuda"
    DATABASE_POOL_SIZE = "2"
  })

  permissions = merge(local.worker_permissions, {
    consume = { actions = local.consume_actions, resources = [var.queues.separation.arn] }
  })
}

resource "aws_ecs_service" "separation" {
  for_each = local.pool_policies

  name            = "separation-${each.key}"
  cluster         = var.cluster.arn
  task_definition = module.separation_task.definition_arn
  desired_count   = each.value.min_workers
  propagate_tags  = "SERVICE"

  # Evening out the zones would cost a cold start and gain nothing.
  availability_zone_rebalancing = "DISABLED"

  # ECS stops a task on a draining instance only if this many stay. Above 0, a lone worker would wait for its
  # replacement to boot, and be cut off with its job when the spot instance's two minutes ran out.
  deployment_minimum_healthy_percent = each.key == "spot" ? 0 : 100

  # A long shortage of GPUs during a release trips it too. The release-failed alarm tells of either.
  deployment_circuit_breaker {
    enable   = true
    rollback = true
  }

  capacity_provider_strategy {
    capacity_provider = var.cluster.gpu_pools[each.key].capacity_provider
    weight            = 1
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

module "separation_scaling" {
  source   = "../worker-scaling"
  for_each = local.pool_policies

  cluster_name = var.cluster.name
  service_name = aws_ecs_service.separation[each.key].name
  min_workers  = each.value.min_workers
  max_workers  = var.scaling.max_workers
  wanted       = each.value.wanted
  keep         = each.value.keep
}
