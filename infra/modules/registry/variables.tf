variable "name" {
  description = "The namespace of the repositories."
  type        = string
}
