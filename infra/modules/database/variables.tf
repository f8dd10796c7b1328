variable "name" {
  description = "The instance's identifier."
  type        = string
}

variable "subnet_ids" {
  description = "Private subnets in two zones or more."
  type        = list(string)
}

variable "security_group_id" {
  description = "The group that lets API and workers in."
  type        = string
}

variable "instance_class" {
  description = "Its memory sets the number of connections: about 110 for each GiB."
  type        = string
}

variable "major_version" {
  description = "Of Postgres. RDS applies minor versions in the maintenance window."
  type        = string
  default     = "18"
}

variable "backup_days" {
  description = "How far back a point-in-time restore reaches."
  type        = number
  default     = 14
}

variable "password_generation" {
  description = "Raise it for a new password, then restart every service."
  type        = number
}
