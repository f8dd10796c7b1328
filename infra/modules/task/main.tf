# One program: its task definition, its log group, and two roles that no other program shares.

data "aws_region" "current" {}

data "aws_caller_identity" "current" {}

locals {
  # The images declare this as a volume, which is how it comes to belong to their user.
  writable_folder = "/var/lib/stemhouse"

  trust_in_ecs = jsonencode({
    Version = "2012-10-17"
    Statement = [{
      Effect    = "Allow"
      Action    = "sts:AssumeRole"
      Principal = { Service = "ecs-tasks.amazonaws.com" }
      Condition = { StringEquals = { "aws:SourceAccount" = data.aws_caller_identity.current.account_id } }
    }]
  })

  container = {
    name      = "main"
    image     = "${var.repository.url}:${var.release}"
    command   = var.command
    essential = true

    environment = [for name, value in var.environment : { name = name, value = value }]
    secrets     = [for name, arn in var.secrets : { name = name, valueFrom = arn }]

    portMappings         = [for port in var.ports : { containerPort = port, protocol = "tcp" }]
    resourceRequirements = var.gpu ? [{ type = "GPU", value = "1" }] : null

    readonlyRootFilesystem = true
    mountPoints            = [{ sourceVolume = "work", containerPath = local.writable_folder, readOnly = false }]
    linuxParameters        = { initProcessEnabled = true, capabilities = { add = [], drop = ["ALL"] } }

    # ECS ignores an image's own check. Failures in the start period do not count.
    healthCheck = var.health_check == null ? null : {
      command     = concat(["CMD"], var.health_check.command)
      interval    = 30
      timeout     = 10
      retries     = var.health_check.retries
      startPeriod = 300
    }

    # The programs stop within 25 s.
    stopTimeout = 30

    logConfiguration = {
      logDriver = "awslogs"
      options = {
        awslogs-group         = aws_cloudwatch_log_group.this.name
        awslogs-region        = data.aws_region.current.region
        awslogs-stream-prefix = var.release
        mode                  = "non-blocking"
      }
    }
  }
}

resource "aws_cloudwatch_log_group" "this" {
  name              = "/stemhouse/${var.name}"
  retention_in_days = 30
}

# What ECS does to start the task.
resource "aws_iam_role" "execution" {
  name               = "${var.name}-execution"
  assume_role_policy = local.trust_in_ecs
}

resource "aws_iam_role_policy" "execution" {
  name = "start"
  role = aws_iam_role.execution.name
  policy = jsonencode({
    Version = "2012-10-17"
    Statement = [
      { Effect = "Allow", Action = ["ecr:GetAuthorizationToken"], Resource = ["*"] },
      {
        Effect   = "Allow"
        Action   = ["ecr:BatchCheckLayerAvailability", "ecr:BatchGetImage", "ecr:GetDownloadUrlForLayer"]
        Resource = [var.repository.arn]
      },
      {
        Effect   = "Allow"
        Action   = ["logs:CreateLogStream", "logs:PutLogEvents"]
        Resource = ["${aws_cloudwatch_log_group.this.arn}:*"]
      },
      { Effect = "Allow", Action = ["secretsmanager:GetSecretValue"], Resource = values(var.secrets) },
    ]
  })
}

# What the program itself does.
resource "aws_iam_role" "program" {
  name               = var.name
  assume_role_policy = local.trust_in_ecs
}

resource "aws_iam_role_policy" "program" {
  for_each = var.permissions

  name = each.key
  role = aws_iam_role.program.name
  policy = jsonencode({
    Version   = "2012-10-17"
    Statement = [{ Effect = "Allow", Action = each.value.actions, Resource = each.value.resources }]
  })
}

resource "aws_ecs_task_definition" "this" {
  family                   = var.name
  requires_compatibilities = [var.gpu ? "EC2" : "FARGATE"]
  network_mode             = "awsvpc"
  cpu                      = var.size.cpu
  memory                   = var.size.memory_mib
  execution_role_arn       = aws_iam_role.execution.arn
  task_role_arn            = aws_iam_role.program.arn
  container_definitions    = jsonencode([{ for key, value in local.container : key => value if value != null }])

  # A failed release rolls back to the revision before it, which must still be active.
  skip_destroy = true

  volume {
    name = "work"
  }

  dynamic "ephemeral_storage" {
    for_each = var.size.disk_gib == null ? [] : [var.size.disk_gib]

    content {
      size_in_gib = ephemeral_storage.value
    }
  }

  depends_on = [aws_iam_role_policy.execution, aws_iam_role_policy.program]
}
