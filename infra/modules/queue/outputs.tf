output "queue" {
  description = "The queue and its dead-letter queue."
  value = {
    name             = aws_sqs_queue.this.name
    arn              = aws_sqs_queue.this.arn
    url              = aws_sqs_queue.this.url
    dead_letter_name = aws_sqs_queue.dead_letter.name
    dead_letter_arn  = aws_sqs_queue.dead_letter.arn
    dead_letter_url  = aws_sqs_queue.dead_letter.url
  }
}
