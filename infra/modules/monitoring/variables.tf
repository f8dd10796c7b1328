variable "name" {
  description = "The prefix of every name."
  type        = string
}

variable "emails" {
  description = "Who hears of alarms and of the budget."
  type        = list(string)
}

variable "monthly_budget_usd" {
  description = "It warns. It stops nothing."
  type        = number
}

variable "load_balancer_dimensions" {
  description = "From ../load-balancer."
  type        = map(string)
}

variable "database_identifier" {
  description = "From ../database."
  type        = string
}

variable "queues" {
  description = "From ../queue: separation and media."
  type        = map(object({ name = string, dead_letter_name = string }))
}

variable "gpu_pools" {
  description = "From ../cluster."
  type        = map(object({ group_name = string }))
}

variable "log_groups" {
  description = "From ../services."
  type        = map(string)
}

variable "cluster_arn" {
  description = "From ../cluster."
  type        = string
}
