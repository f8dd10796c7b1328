# Two pools of GPU instances. Neither Auto Scaling nor ECS turns to on-demand when spot runs out, so each pool has a
# service of its own, and the scaling policy in ../services moves work between them.

locals {
  on_demand_percentage = { spot = 0, on-demand = 100 }

  agent_settings = [
    "ECS_CLUSTER=${aws_ecs_cluster.this.name}",
    "ECS_ENABLE_GPU_SUPPORT=true",
    "ECS_ENABLE_SPOT_INSTANCE_DRAINING=true",
    "ECS_AWSVPC_BLOCK_IMDS=true",
    "ECS_IMAGE_PULL_BEHAVIOR=prefer-cached",
    # A stopped task's volume holds users' audio.
    "ECS_ENGINE_TASK_CLEANUP_WAIT_DURATION=10m",
  ]
}

data "aws_partition" "current" {}

# By its exact name. The recommended image changes every few weeks, and its NVIDIA driver with it.
data "aws_ami" "gpu" {
  owners             = ["amazon"]
  include_deprecated = true

  filter {
    name   = "name"
    values = [var.image_name]
  }
}

resource "aws_iam_role" "instance" {
  name = "${var.name}-gpu-instance"
  assume_role_policy = jsonencode({
    Version   = "2012-10-17"
    Statement = [{ Effect = "Allow", Action = "sts:AssumeRole", Principal = { Service = "ec2.amazonaws.com" } }]
  })
}

resource "aws_iam_role_policy_attachment" "instance" {
  role       = aws_iam_role.instance.name
  policy_arn = "arn:${data.aws_partition.current.partition}:iam::aws:policy/service-role/AmazonEC2ContainerServiceforEC2Role"
}

resource "aws_iam_instance_profile" "instance" {
  name = "${var.name}-gpu-instance"
  role = aws_iam_role.instance.name
}

resource "aws_launch_template" "gpu" {
  name                   = "${var.name}-gpu"
  image_id               = data.aws_ami.gpu.image_id
  vpc_security_group_ids = [var.security_group_id]

  user_data = base64encode(join("\n", concat(
    ["#!/bin/bash"],
    [for setting in local.agent_settings : "echo ${setting} >>/etc/ecs/ecs.config"],
    [
      "echo ${base64encode(file("${path.module}/watch-spot-notice.sh"))} | base64 -d >/etc/ecs/watch-spot-notice.sh",
      "systemd-run --no-block --unit watch-spot-notice bash /etc/ecs/watch-spot-notice.sh http://169.254.169.254",
    ],
  )))

  iam_instance_profile {
    arn = aws_iam_instance_profile.instance.arn
  }

  metadata_options {
    http_endpoint               = "enabled"
    http_tokens                 = "required"
    http_put_response_hop_limit = 1
  }

  block_device_mappings {
    device_name = "/dev/xvda"

    ebs {
      volume_type           = "gp3"
      volume_size           = var.disk_gib
      encrypted             = true
      delete_on_termination = true

      # Unpacking the CUDA image is the longest part of a cold start, and it waits for the disk.
      throughput = 250
    }
  }
}

resource "aws_autoscaling_group" "gpu" {
  for_each = local.on_demand_percentage

  name                = "${var.name}-gpu-${each.key}"
  vpc_zone_identifier = var.subnet_ids
  min_size            = 0

  # A release starts each new worker before it stops the old one.
  max_size = 2 * var.max_workers

  # ECS lifts this from an instance once it has no task.
  protect_from_scale_in = true

  # The fallback to on-demand compares these two.
  enabled_metrics = ["GroupDesiredCapacity", "GroupInServiceInstances"]

  mixed_instances_policy {
    instances_distribution {
      on_demand_base_capacity                  = 0
      on_demand_percentage_above_base_capacity = each.value
      on_demand_allocation_strategy            = "prioritized"
      spot_allocation_strategy                 = "price-capacity-optimized"
    }

    launch_template {
      launch_template_specification {
        launch_template_id = aws_launch_template.gpu.id
        version            = aws_launch_template.gpu.latest_version
      }

      dynamic "override" {
        for_each = var.instance_types

        content {
          instance_type = override.value
        }
      }
    }
  }

  dynamic "tag" {
    for_each = { Name = "${var.name}-gpu-${each.key}", AmazonECSManaged = "true" }

    content {
      key                 = tag.key
      value               = tag.value
      propagate_at_launch = true
    }
  }

  lifecycle {
    ignore_changes = [desired_capacity]
  }

  depends_on = [aws_iam_role_policy_attachment.instance]
}

resource "aws_ecs_capacity_provider" "gpu" {
  for_each = aws_autoscaling_group.gpu

  name = "gpu-${each.key}-${var.name}"

  auto_scaling_group_provider {
    auto_scaling_group_arn         = each.value.arn
    managed_termination_protection = "ENABLED"
    managed_draining               = "ENABLED"

    managed_scaling {
      status                 = "ENABLED"
      target_capacity        = 100
      instance_warmup_period = 120
    }
  }
}
