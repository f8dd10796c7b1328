import { Controller, type OnApplicationBootstrap } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { z } from 'zod';
import type { Logger } from '#platform';
import { type ApiConfig, InjectConfig } from '../api-config.ts';
import { Route } from '../http/route.decorator.ts';
import { InjectLogger } from '../platform.module.ts';

const SETTINGS = ['TERMS_URL', 'PRIVACY_URL', 'SUPPORT_URL'] as const;

const link = (): z.ZodNullable<z.ZodURL> => z.url().nullable();

const linksSchema = z.object({ terms_url: link(), privacy_url: link(), support_url: link() }).meta({ id: 'Links' });

@ApiTags('Account')
@Controller()
export class LinksController implements OnApplicationBootstrap {
  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    @InjectLogger() private readonly logger: Logger,
  ) {}

  onApplicationBootstrap(): void {
    const missing = SETTINGS.filter((setting) => this.config[setting] === undefined);
    if (this.config.STEMHOUSE_ENV !== 'production' || missing.length === 0) return;
    this.logger.warn(
      `Customers are not shown all of your terms, privacy policy and support. Set ${missing.join(', ')}`,
    );
  }

  @Route('GET /v1/links', {
    id: 'getLinks',
    access: 'public',
    summary: "The operator's terms, privacy policy and support",
    answers: { 200: { description: 'Each is null unless the operator has set it.', schema: linksSchema } },
  })
  links(): z.infer<typeof linksSchema> {
    const { TERMS_URL = null, PRIVACY_URL = null, SUPPORT_URL = null } = this.config;
    return { terms_url: TERMS_URL, privacy_url: PRIVACY_URL, support_url: SUPPORT_URL };
  }
}
