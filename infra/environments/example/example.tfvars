# Copy this to terraform.tfvars and put in your own values.

region         = "us-east-2"
zones          = ["us-east-2a", "us-east-2b", "us-east-2c"]
domain         = "stems.example.com"
hosted_zone_id = "Z0000000000000000000"

oidc = {
  issuer    = "https://id.example.com"
  client_id = "stemhouse"
}

admin_emails = ["you@example.com"]
alarm_emails = ["you@example.com"]
# For a provider that verifies no email:
# admin_subjects = ["00u1abcd"]

links = {
  terms   = "https://example.com/terms"
  privacy = "https://example.com/privacy"
  support = "mailto:help@example.com"
}

# Set it once the images are pushed, and never unset it: that would remove the services.
# release = "1.0.0"
