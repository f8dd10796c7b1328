variable "name" {
  description = "The prefix of every name."
  type        = string
  default     = "stemhouse"

  validation {
    condition     = length(regexall("^[a-z][a-z0-9-]{0,22}[a-z0-9]$", var.name)) == 1
    error_message = "Use 2 to 24 lower-case letters, digits and hyphens."
  }
}

variable "region" {
  description = "One that offers the GPU instance types."
  type        = string
}

variable "zones" {
  description = "Two or more of its availability zones. Each adds places to find spot capacity."
  type        = list(string)
}

variable "domain" {
  description = "The host name at which users reach the service."
  type        = string
}

variable "hosted_zone_id" {
  description = "The public Route 53 zone that holds the domain."
  type        = string
}

variable "release" {
  description = "The tag of the images to run. Until it is set there are no services, since there is nothing to pull."
  type        = string
  default     = null
}

variable "oidc" {
  description = "The sign-in provider."
  type        = object({ issuer = string, client_id = string })
}

variable "admin_emails" {
  description = "Who may use the admin app, by verified email."
  type        = list(string)
  default     = []
}

variable "admin_subjects" {
  description = "The same, by their subject at the sign-in provider."
  type        = list(string)
  default     = []

  validation {
    condition     = length(concat(var.admin_emails, var.admin_subjects)) > 0
    error_message = "Name at least one admin, by email or by subject."
  }
}

variable "links" {
  description = "Your terms, your privacy policy, and a page or mailto: address for help. The web app shows them."
  type        = object({ terms = optional(string, ""), privacy = optional(string, ""), support = optional(string, "") })
  default     = {}
}

variable "alarm_emails" {
  description = "Who hears of alarms and of the budget."
  type        = list(string)

  validation {
    condition     = length(var.alarm_emails) > 0
    error_message = "Name at least one address."
  }
}

variable "api_secrets" {
  description = "The API's settings that you put in Secrets Manager. An apply stops while one has no value."
  type        = set(string)
  default     = ["OIDC_CLIENT_SECRET", "STRIPE_SECRET_KEY", "STRIPE_WEBHOOK_SECRET"]
}

variable "settings" {
  description = "Any others from docs/configuration.md, for API and workers alike."
  type        = map(string)
  default     = {}

  validation {
    condition     = length(regexall("SECRET|PASSWORD", join(" ", keys(var.settings)))) == 0
    error_message = "A task definition shows these to anyone who can read it. Name secrets in api_secrets."
  }
}

variable "cors_origins" {
  description = "Other sites whose pages may call the API and use its signed links."
  type        = list(string)
  default     = []
}

variable "scaling" {
  description = "For separation workers. `npm run simulate` chose these defaults: see docs/scaling.md."
  type = object({
    min_workers            = optional(number, 0)
    max_workers            = optional(number, 10)
    waiting_per_worker     = optional(number, 1)
    hold_minutes           = optional(number, 60)
    fallback_after_minutes = optional(number, 2)
  })
  default = {}
}

variable "gpu_instance_types" {
  description = "Each with one NVIDIA GPU, 4 vCPUs and at least 16 GiB, and offered in the region. `npm run simulate` chose these."
  type        = list(string)
  default     = ["g5.xlarge", "g6e.xlarge"]
}

variable "gpu_image_name" {
  description = "An ECS-optimised Amazon Linux 2023 GPU image, with a driver for CUDA 13. See docs/deploy.md for finding a newer one."
  type        = string
  default     = "al2023-ami-ecs-gpu-hvm-2023.0.20261119-kernel-6.1-x86_64-ebs"
}

variable "try_gpu_worker" {
  description = "Tries each new separation worker on an on-demand GPU first. Turn it off for an urgent apply when no GPU is to be had."
  type        = bool
  default     = true
}

variable "api_replicas" {
  description = "The fewest and the most."
  type        = object({ min = number, max = number })
  default     = { min = 2, max = 10 }
}

variable "media_workers" {
  description = "The fewest and the most. Every upload waits for one, so keep at least one."
  type        = object({ min = number, max = number })
  default     = { min = 1, max = 10 }
}

variable "database_class" {
  description = "The RDS instance class."
  type        = string
  default     = "db.t4g.medium"
}

variable "database_password_generation" {
  description = "Raise it for a new password, then restart every service."
  type        = number
  default     = 1
}

variable "keep_deleted_media_days" {
  description = "Above 0, audio that users delete stays recoverable for that long, and your privacy policy must say so."
  type        = number
  default     = 0
}

variable "nat_in_every_zone" {
  description = "False saves the price of a gateway for each further zone, and makes one zone a single point of failure."
  type        = bool
  default     = true
}

variable "monthly_budget_usd" {
  description = "It warns. It stops nothing."
  type        = number
  default     = 1200
}
