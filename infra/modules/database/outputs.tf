output "identifier" {
  description = "The instance's identifier."
  value       = aws_db_instance.this.identifier
}

output "url" {
  description = "DATABASE_URL without the password. The images carry the RDS certificate bundle that it names."
  value = join("", [
    "postgres://${aws_db_instance.this.username}@${aws_db_instance.this.address}:5432/${aws_db_instance.this.db_name}",
    "?sslmode=verify-full&sslrootcert=/app/rds-ca.pem",
  ])
}

output "password_arn" {
  description = "The secret that tasks get as PGPASSWORD."
  value       = module.password.arn
}
