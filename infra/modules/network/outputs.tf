output "vpc_id" {
  description = "The VPC."
  value       = aws_vpc.this.id
}

output "public_subnet_ids" {
  description = "One for each zone."
  value       = [for subnet in aws_subnet.public : subnet.id]

  depends_on = [aws_route_table_association.public]
}

output "private_subnet_ids" {
  description = "One for each zone, once a task in it can pull its image."
  value       = [for subnet in aws_subnet.private : subnet.id]

  depends_on = [aws_route.private_outbound, aws_route_table_association.private, aws_vpc_endpoint.s3]
}

output "security_group_ids" {
  description = "By role: load-balancer, api, worker and database."
  value       = { for role, group in aws_security_group.this : role => group.id }

  depends_on = [
    aws_vpc_security_group_egress_rule.to_internet,
    aws_vpc_security_group_egress_rule.link,
    aws_vpc_security_group_ingress_rule.link,
  ]
}
