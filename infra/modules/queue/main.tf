# A message only wakes a worker. The task itself is in Postgres.

resource "aws_sqs_queue" "dead_letter" {
  name                    = "${var.name}-dead-letter"
  sqs_managed_sse_enabled = true

  # A dead letter keeps the time of its first sending, so this queue must hold it for longer than the other.
  message_retention_seconds = 14 * 86400
}

resource "aws_sqs_queue" "this" {
  name                       = var.name
  sqs_managed_sse_enabled    = true
  message_retention_seconds  = 4 * 86400
  visibility_timeout_seconds = 60
  redrive_policy             = jsonencode({ deadLetterTargetArn = aws_sqs_queue.dead_letter.arn, maxReceiveCount = 10 })
}

resource "aws_sqs_queue_redrive_allow_policy" "dead_letter" {
  queue_url            = aws_sqs_queue.dead_letter.url
  redrive_allow_policy = jsonencode({ redrivePermission = "byQueue", sourceQueueArns = [aws_sqs_queue.this.arn] })
}
