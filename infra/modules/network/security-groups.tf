locals {
  postgres_port = 5432

  from_internet = {
    https = { group = "load-balancer", port = 443 }
    http  = { group = "load-balancer", port = 80 }
  }

  to_internet = {
    # Customers choose the ports of their webhooks and source URLs. The API itself refuses private addresses.
    api    = { first_port = 1, last_port = 65535 }
    worker = { first_port = 443, last_port = 443 }
  }

  links = {
    load-balancer-to-api = { from = "load-balancer", to = "api", port = var.api_port }
    api-to-database      = { from = "api", to = "database", port = local.postgres_port }
    worker-to-database   = { from = "worker", to = "database", port = local.postgres_port }
  }
}

resource "aws_security_group" "this" {
  for_each = toset(["load-balancer", "api", "worker", "database"])

  name        = "${var.name}-${each.key}"
  description = "Stemhouse ${each.key}"
  vpc_id      = aws_vpc.this.id
}

resource "aws_vpc_security_group_ingress_rule" "from_internet" {
  for_each = local.from_internet

  security_group_id = aws_security_group.this[each.value.group].id
  cidr_ipv4         = "0.0.0.0/0"
  ip_protocol       = "tcp"
  from_port         = each.value.port
  to_port           = each.value.port
}

resource "aws_vpc_security_group_egress_rule" "to_internet" {
  for_each = local.to_internet

  security_group_id = aws_security_group.this[each.key].id
  cidr_ipv4         = "0.0.0.0/0"
  ip_protocol       = "tcp"
  from_port         = each.value.first_port
  to_port           = each.value.last_port
}

resource "aws_vpc_security_group_egress_rule" "link" {
  for_each = local.links

  security_group_id            = aws_security_group.this[each.value.from].id
  referenced_security_group_id = aws_security_group.this[each.value.to].id
  ip_protocol                  = "tcp"
  from_port                    = each.value.port
  to_port                      = each.value.port
}

resource "aws_vpc_security_group_ingress_rule" "link" {
  for_each = local.links

  security_group_id            = aws_security_group.this[each.value.to].id
  referenced_security_group_id = aws_security_group.this[each.value.from].id
  ip_protocol                  = "tcp"
  from_port                    = each.value.port
  to_port                      = each.value.port
}
