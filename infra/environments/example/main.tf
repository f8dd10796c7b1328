locals {
  api_port   = 4400
  public_url = "https://${var.domain}"
  queues     = { for name, instance in module.queue : name => instance.queue }

  optional_settings = {
    ADMIN_SUBJECTS = join(",", var.admin_subjects)
    TERMS_URL      = var.links.terms
    PRIVACY_URL    = var.links.privacy
    SUPPORT_URL    = var.links.support
  }
}

module "network" {
  source = "../../modules/network"

  name              = var.name
  zones             = var.zones
  nat_in_every_zone = var.nat_in_every_zone
  api_port          = local.api_port
}

module "media_bucket" {
  source = "../../modules/bucket"

  name              = "${var.name}-media"
  browser_origins   = concat([local.public_url], var.cors_origins)
  keep_deleted_days = var.keep_deleted_media_days
}

module "model_bucket" {
  source = "../../modules/bucket"

  name              = "${var.name}-models"
  keep_deleted_days = 30
}

module "queue" {
  source   = "../../modules/queue"
  for_each = toset(["separation", "media"])

  name = "${var.name}-${each.key}"
}

module "database" {
  source = "../../modules/database"

  name                = var.name
  subnet_ids          = module.network.private_subnet_ids
  security_group_id   = module.network.security_group_ids["database"]
  instance_class      = var.database_class
  password_generation = var.database_password_generation
}

module "registry" {
  source = "../../modules/registry"

  name = var.name
}

module "load_balancer" {
  source = "../../modules/load-balancer"

  name              = var.name
  domain            = var.domain
  hosted_zone_id    = var.hosted_zone_id
  vpc_id            = module.network.vpc_id
  subnet_ids        = module.network.public_subnet_ids
  security_group_id = module.network.security_group_ids["load-balancer"]
  api_port          = local.api_port
}

module "cluster" {
  source = "../../modules/cluster"

  name              = var.name
  subnet_ids        = module.network.private_subnet_ids
  security_group_id = module.network.security_group_ids["worker"]
  instance_types    = var.gpu_instance_types
  image_name        = var.gpu_image_name
  max_workers       = var.scaling.max_workers
}

module "services" {
  source = "../../modules/services"
  count  = var.release == null ? 0 : 1

  name               = var.name
  release            = var.release
  repositories       = module.registry.repositories
  cluster            = module.cluster.cluster
  subnet_ids         = module.network.private_subnet_ids
  security_group_ids = module.network.security_group_ids
  target             = module.load_balancer.target
  database           = { url = module.database.url, password_arn = module.database.password_arn }
  buckets            = { media = module.media_bucket.bucket, models = module.model_bucket.bucket }
  queues             = local.queues
  public_url         = local.public_url
  api_replicas       = var.api_replicas
  media_workers      = var.media_workers
  scaling            = var.scaling
  try_gpu_worker     = var.try_gpu_worker
  api_secret_arns    = local.api_secret_arns

  settings = merge(local.optional_settings, var.settings, {
    OIDC_ISSUER    = var.oidc.issuer
    OIDC_CLIENT_ID = var.oidc.client_id
    ADMIN_EMAILS   = join(",", var.admin_emails)
    CORS_ORIGINS   = join(",", var.cors_origins)
  })
}

module "monitoring" {
  source = "../../modules/monitoring"
  count  = var.release == null ? 0 : 1

  name                     = var.name
  emails                   = var.alarm_emails
  monthly_budget_usd       = var.monthly_budget_usd
  load_balancer_dimensions = module.load_balancer.dimensions
  database_identifier      = module.database.identifier
  queues                   = local.queues
  gpu_pools                = module.cluster.cluster.gpu_pools
  cluster_arn              = module.cluster.cluster.arn
  log_groups               = module.services[0].log_groups
}
