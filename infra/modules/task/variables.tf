variable "name" {
  description = "Of the task definition, its roles and its log group."
  type        = string
}

variable "repository" {
  description = "Where the image is."
  type        = object({ url = string, arn = string })
}

variable "release" {
  description = "The image's tag."
  type        = string
}

variable "command" {
  description = "In place of the image's own."
  type        = list(string)
  default     = null
}

variable "health_check" {
  description = "For a task with no load balancer, which ECS would otherwise take for healthy once it has run for 40 s."
  type        = object({ command = list(string), retries = number })
  default     = null
}

variable "size" {
  description = "1024 units of CPU are one vCPU. The disk is for Fargate, whose default is 20 GiB."
  type        = object({ cpu = number, memory_mib = number, disk_gib = optional(number) })
}

variable "gpu" {
  description = "Runs on EC2 with one GPU, not on Fargate."
  type        = bool
  default     = false
}

variable "ports" {
  description = "Those that it listens on."
  type        = list(number)
  default     = []
}

variable "environment" {
  description = "Settings that are not secret."
  type        = map(string)
}

variable "secrets" {
  description = "The ARN of the secret behind each of the others."
  type        = map(string)
}

variable "permissions" {
  description = "All that the program may do, by purpose."
  type        = map(object({ actions = list(string), resources = list(string) }))
  default     = {}
}
