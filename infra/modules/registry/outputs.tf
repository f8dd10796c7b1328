output "repositories" {
  description = "By the Dockerfile's target."
  value = {
    for target, repository in aws_ecr_repository.this : target => { url = repository.repository_url, arn = repository.arn }
  }
}
