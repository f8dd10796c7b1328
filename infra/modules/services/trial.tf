# A service at zero workers accepts any release, and has nothing to roll back from. So one new separation worker must
# become healthy on a real GPU before any service changes.
resource "terraform_data" "trial" {
  count = var.try_gpu_worker ? 1 : 0

  triggers_replace = [module.separation_task.definition_arn, var.cluster.gpu_image_id]

  provisioner "local-exec" {
    command = "bash \"${path.module}/try-worker.sh\""
    environment = merge(local.one_off_task, {
      TASK_DEFINITION   = module.separation_task.definition_arn
      CAPACITY_PROVIDER = var.cluster.gpu_pools["on-demand"].capacity_provider
      LOG_GROUP         = module.separation_task.log_group
    })
  }

  depends_on = [terraform_data.migration]
}
