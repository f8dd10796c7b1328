import { Body, Query } from '@nestjs/common';
import { type Caller, CurrentCaller } from '../../auth/caller.ts';
import { type Page, pageSchema } from '../../http/pagination.ts';
import { Id } from '../../http/parameters.ts';
import { Route } from '../../http/route.decorator.ts';
import { AdminController } from '../admin-controller.decorator.ts';
import { type ReasonDto, reasonOnlySchema, type SearchQuery, searchQuerySchema } from '../admin.dto.ts';
import { type AdminFileDto, adminFileSchema, type TakedownResultDto, takedownResultSchema } from './admin-files.dto.ts';
import { AdminFilesService } from './admin-files.service.ts';

const filesQuerySchema = searchQuerySchema(
  'The id of a file, its owner or a job, pack or export made from it, or part of an email or a file name.',
);

@AdminController()
export class AdminFilesController {
  constructor(private readonly files: AdminFilesService) {}

  @Route('GET /v1/admin/assets', {
    id: 'adminListAssets',
    access: 'admin',
    summary: "Everyone's files",
    answers: { 200: { description: 'Files that are not deleted, newest first.', schema: pageSchema(adminFileSchema) } },
  })
  list(@Query({ schema: filesQuerySchema }) query: SearchQuery): Promise<Page<AdminFileDto>> {
    return this.files.list(query);
  }

  @Route('POST /v1/admin/assets/:id/takedown', {
    id: 'adminTakeDownAsset',
    access: 'admin',
    summary: 'Remove a file, with all that was made from it',
    description:
      'As if its owner had deleted it: stems, mixes, sample packs and every export that holds it go too, and ' +
      'unfinished jobs are refunded. Safe to repeat.',
    answers: { 200: { description: 'What was removed.', schema: takedownResultSchema } },
  })
  takeDown(
    @CurrentCaller() admin: Caller,
    @Id() id: string,
    @Body({ schema: reasonOnlySchema }) { reason }: ReasonDto,
  ): Promise<TakedownResultDto> {
    return this.files.takeDown(admin, id, reason);
  }
}
