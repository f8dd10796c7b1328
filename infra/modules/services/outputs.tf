output "log_groups" {
  description = "By program."
  value = {
    api        = module.api_task.log_group
    media      = module.media_task.log_group
    separation = module.separation_task.log_group
  }
}
