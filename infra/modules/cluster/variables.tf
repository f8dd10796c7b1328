variable "name" {
  description = "The cluster's name."
  type        = string
}

variable "subnet_ids" {
  description = "Private subnets for the GPU instances."
  type        = list(string)
}

variable "security_group_id" {
  description = "The workers' group."
  type        = string
}

variable "instance_types" {
  description = "Each with one NVIDIA GPU, 4 vCPUs and 16 GiB. On-demand tries them in this order."
  type        = list(string)
}

variable "image_name" {
  description = "The instances' AMI."
  type        = string
}

variable "max_workers" {
  description = "The most separation workers in one pool."
  type        = number
}

variable "disk_gib" {
  description = "For the image, the models, and the longest job's stems as floats."
  type        = number
  default     = 150
}
