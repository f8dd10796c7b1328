output "arn" {
  description = "The secret, once it has a value."
  value       = aws_secretsmanager_secret.this.arn

  depends_on = [aws_secretsmanager_secret_version.this]
}

output "version_id" {
  description = "The version that Terraform wrote."
  value       = aws_secretsmanager_secret_version.this.version_id
}
