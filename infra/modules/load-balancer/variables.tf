variable "name" {
  description = "The load balancer's name."
  type        = string
}

variable "domain" {
  description = "The host name at which users reach the service."
  type        = string
}

variable "hosted_zone_id" {
  description = "The public Route 53 zone that holds the domain."
  type        = string
}

variable "vpc_id" {
  description = "The VPC."
  type        = string
}

variable "subnet_ids" {
  description = "Public subnets in two zones or more."
  type        = list(string)
}

variable "security_group_id" {
  description = "The group that lets the internet in."
  type        = string
}

variable "api_port" {
  description = "The port that the API listens on."
  type        = number
}
