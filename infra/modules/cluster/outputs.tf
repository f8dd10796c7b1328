output "cluster" {
  description = "The cluster and its GPU pools, once services can use them."
  value = {
    name         = aws_ecs_cluster.this.name
    arn          = aws_ecs_cluster.this.arn
    gpu_image_id = aws_launch_template.gpu.image_id
    gpu_pools = {
      for pool, group in aws_autoscaling_group.gpu :
      pool => { group_name = group.name, capacity_provider = aws_ecs_capacity_provider.gpu[pool].name }
    }
  }

  depends_on = [aws_ecs_cluster_capacity_providers.this]
}
