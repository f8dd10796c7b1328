variable "cluster_name" {
  description = "The cluster."
  type        = string
}

variable "service_name" {
  description = "The service to scale."
  type        = string
}

variable "min_workers" {
  description = "What is left when none is wanted."
  type        = number
}

variable "max_workers" {
  description = "The most."
  type        = number

  validation {
    condition     = var.max_workers >= 1 && var.max_workers >= var.min_workers
    error_message = "The most workers must be at least 1, and at least the fewest."
  }
}

variable "wanted" {
  description = "Metric math that gives a whole number of workers. It acts once it has been 1 or more for all periods."
  type = object({
    expression     = string
    metrics        = map(object({ namespace = string, name = string, dimensions = map(string), stat = string }))
    period_minutes = number
    periods        = number
  })
}

variable "keep" {
  description = "The service returns to its minimum once this has been under 1 for all periods."
  type = object({
    expression     = string
    metrics        = map(object({ namespace = string, name = string, dimensions = map(string), stat = string }))
    period_minutes = number
    periods        = number
  })
}
