variable "name" {
  description = "The secret's name."
  type        = string
}

variable "generation" {
  description = "Raise it to get a new value."
  type        = number
  default     = 1
}
