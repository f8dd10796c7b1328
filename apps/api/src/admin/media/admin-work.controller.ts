import { Query } from '@nestjs/common';
import { type Page, pageSchema } from '../../http/pagination.ts';
import { Route } from '../../http/route.decorator.ts';
import { AdminController } from '../admin-controller.decorator.ts';
import { type SearchQuery, searchQuerySchema } from '../admin.dto.ts';
import { type AdminExportDto, adminExportSchema, type AdminPackDto, adminPackSchema } from './admin-work.dto.ts';
import { AdminWorkService } from './admin-work.service.ts';

const querySchema = searchQuerySchema('Its id, that of its owner, file or job, or part of an email or a file name.');

@AdminController()
export class AdminWorkController {
  constructor(private readonly work: AdminWorkService) {}

  @Route('GET /v1/admin/sample-packs', {
    id: 'adminListSamplePacks',
    access: 'admin',
    summary: "Everyone's sample packs, with their compute and storage",
    answers: { 200: { description: 'Packs, newest first.', schema: pageSchema(adminPackSchema) } },
  })
  packs(@Query({ schema: querySchema }) query: SearchQuery): Promise<Page<AdminPackDto>> {
    return this.work.packs(query);
  }

  @Route('GET /v1/admin/exports', {
    id: 'adminListExports',
    access: 'admin',
    summary: "Everyone's karaoke exports, with their compute and storage",
    answers: { 200: { description: 'Exports, newest first.', schema: pageSchema(adminExportSchema) } },
  })
  exports(@Query({ schema: querySchema }) query: SearchQuery): Promise<Page<AdminExportDto>> {
    return this.work.exports(query);
  }
}
