variable "name" {
  description = "The prefix of every name."
  type        = string
}

variable "zones" {
  description = "Availability zones."
  type        = list(string)

  validation {
    condition     = length(var.zones) >= 2
    error_message = "The load balancer and the database each need two zones."
  }
}

variable "cidr" {
  description = "The VPC's range, a /16."
  type        = string
  default     = "10.40.0.0/16"
}

variable "nat_in_every_zone" {
  description = "With one gateway, an outage of its zone cuts every task off from SQS, sign-in and Stripe."
  type        = bool
}

variable "api_port" {
  description = "The port that the API listens on."
  type        = number
}
