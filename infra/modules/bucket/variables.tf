variable "name" {
  description = "The start of the bucket's name. Terraform adds a unique ending."
  type        = string
}

variable "browser_origins" {
  description = "Origins whose pages upload and download by signed link."
  type        = list(string)
  default     = []
}

variable "keep_deleted_days" {
  description = "How long a deleted or replaced object can be brought back. With 0, deleting is final."
  type        = number
}

variable "abort_uploads_after_days" {
  description = "Keep it above UPLOAD_LIFETIME_HOURS."
  type        = number
  default     = 2
}
