module "migration_task" {
  source = "../task"

  name        = "${var.name}-migration"
  repository  = var.repositories["api"]
  release     = var.release
  command     = ["node", "dist/libs/platform/src/migrate-main.js"]
  size        = { cpu = 256, memory_mib = 512 }
  environment = { DATABASE_URL = var.database.url }
  secrets     = local.database_secret
}

# Every service waits for this, so a release whose migration fails changes none of them.
resource "terraform_data" "migration" {
  triggers_replace = [module.migration_task.definition_arn]

  provisioner "local-exec" {
    command = "bash \"${path.module}/run-migration.sh\""
    environment = merge(local.one_off_task, {
      TASK_DEFINITION = module.migration_task.definition_arn
      LOG_GROUP       = module.migration_task.log_group
    })
  }
}
