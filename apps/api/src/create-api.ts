import type { LoggerService } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { LinkSigner, type Logger } from '#platform';
import type { ApiConfig } from './api-config.ts';
import { ApiModule } from './api.module.ts';
import { CompatErrorFilter } from './compat/compat-error.filter.ts';
import { acceptCompatKeys } from './compat/compat-keys.ts';
import { createHttpAdapter } from './http/http-adapter.ts';
import { manageIdleConnections } from './http/idle-connections.ts';
import { serveOpenApi } from './http/openapi.ts';
import { SchemaPipe } from './http/parameters.ts';
import { allowOrigins } from './security/cors.ts';
import { addSecurityHeaders } from './security/security-headers.ts';
import { acceptStreamedForms } from './separate/form-route.ts';
import { serveWebApps } from './web/web-apps.ts';

/** Builds the application. Nothing connects to anything until it is initialised or listens. */
export async function createApi(config: ApiConfig, logger: Logger): Promise<NestFastifyApplication> {
  const app = await NestFactory.create<NestFastifyApplication>(
    ApiModule.with(config, logger),
    createHttpAdapter(logger),
    { logger: nestLogger(logger), bodyParser: false, abortOnError: false },
  );
  addSecurityHeaders(app.getHttpAdapter().getInstance(), config.PUBLIC_URL, app.get(LinkSigner));
  manageIdleConnections(app.getHttpAdapter().getInstance());
  allowOrigins(app, config.CORS_ORIGINS);
  acceptStreamedForms(app.getHttpAdapter().getInstance());
  acceptCompatKeys(app.getHttpAdapter().getInstance(), config);
  app.useGlobalPipes(new SchemaPipe());
  app.useGlobalFilters(app.get(CompatErrorFilter));
  serveOpenApi(app);
  serveWebApps(app.getHttpAdapter().getInstance(), config.PUBLIC_URL);
  return app;
}

function nestLogger(logger: Logger): LoggerService {
  return {
    log: (message: unknown) => logger.debug(String(message)),
    warn: (message: unknown) => logger.warn(String(message)),
    error: (message: unknown) => logger.error(String(message)),
  };
}
