variable "name" {
  description = "The prefix of every name."
  type        = string
}

variable "release" {
  description = "The tag of the three images."
  type        = string
}

variable "repositories" {
  description = "From ../registry."
  type        = map(object({ url = string, arn = string }))
}

variable "cluster" {
  description = "From ../cluster."
  type = object({
    name         = string
    arn          = string
    gpu_image_id = string
    gpu_pools    = map(object({ group_name = string, capacity_provider = string }))
  })
}

variable "subnet_ids" {
  description = "Private subnets."
  type        = list(string)
}

variable "security_group_ids" {
  description = "From ../network."
  type        = map(string)
}

variable "target" {
  description = "From ../load-balancer."
  type        = object({ group_arn = string, port = number })
}

variable "database" {
  description = "From ../database."
  type        = object({ url = string, password_arn = string })
}

variable "buckets" {
  description = "From ../bucket: media and models."
  type        = map(object({ name = string, arn = string }))
}

variable "queues" {
  description = "From ../queue: separation and media."
  type        = map(object({ name = string, arn = string, url = string, dead_letter_arn = string, dead_letter_url = string }))
}

variable "public_url" {
  description = "The address at which users reach the service."
  type        = string
}

variable "settings" {
  description = "Further settings, for API and workers alike."
  type        = map(string)
}

variable "api_secret_arns" {
  description = "The API's secret settings, by name."
  type        = map(string)
}

variable "api_replicas" {
  description = "The fewest and the most."
  type        = object({ min = number, max = number })
}

variable "media_workers" {
  description = "The fewest and the most."
  type        = object({ min = number, max = number })
}

variable "scaling" {
  description = "The policy for separation workers."
  type = object({
    min_workers            = number
    max_workers            = number
    waiting_per_worker     = number
    hold_minutes           = number
    fallback_after_minutes = number
  })
}

variable "try_gpu_worker" {
  description = "Whether a new separation worker must become healthy before any service changes."
  type        = bool
}
