output "target" {
  description = "The API's target group. ECS refuses one that no listener uses yet."
  value       = { group_arn = aws_lb_target_group.api.arn, port = var.api_port }

  depends_on = [aws_lb_listener.https]
}

output "dimensions" {
  description = "How CloudWatch names the load balancer and the target group."
  value       = { LoadBalancer = aws_lb.this.arn_suffix, TargetGroup = aws_lb_target_group.api.arn_suffix }
}
