output "url" {
  description = "Where the service is."
  value       = local.public_url
}

output "image_prefix" {
  description = "Push each image to <this>/<the Dockerfile's target>:<release>."
  value       = trimsuffix(module.registry.repositories["api"].url, "/api")
}

output "model_bucket" {
  description = "Sync the models folder to it."
  value       = module.model_bucket.bucket.name
}

output "media_bucket" {
  description = "Holds originals and results."
  value       = module.media_bucket.bucket.name
}

output "database_security_group" {
  description = "A restored instance needs it."
  value       = module.network.security_group_ids["database"]
}

output "secrets_to_fill" {
  description = "The names of the secrets that need a value before the first release."
  value       = [for secret in aws_secretsmanager_secret.api : secret.name]
}
