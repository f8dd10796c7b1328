import { Body, Controller } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, CurrentCaller } from '../auth/caller.ts';
import { Id } from '../http/parameters.ts';
import { Route } from '../http/route.decorator.ts';
import {
  type CreatePackExportDto,
  createPackExportSchema,
  type PackExportDto,
  packExportSchema,
} from './pack-export.dto.ts';
import { PackExportsService } from './pack-exports.service.ts';

@ApiTags('Sample packs')
@Controller()
export class PackExportsController {
  constructor(private readonly exports: PackExportsService) {}

  @Route('POST /v1/sample-packs/:id/exports', {
    id: 'exportSamplePack',
    access: 'user',
    summary: 'Build the files of a pack as it now stands',
    description: 'Free. Later edits do not change it. Asking again for the same files gives the same export.',
    answers: { 202: { description: 'The export. Poll it until it completes.', schema: packExportSchema } },
    errors: [
      'invalid_state',
      'expired',
      'edit_conflict',
      'too_many_jobs',
      'media_allowance_used',
      'storage_quota_exceeded',
    ],
  })
  create(
    @CurrentCaller() caller: Caller,
    @Id() id: string,
    @Body({ schema: createPackExportSchema }) body: CreatePackExportDto,
  ): Promise<PackExportDto> {
    return this.exports.create(caller, id, body);
  }

  @Route('GET /v1/sample-pack-exports/:id', {
    id: 'getSamplePackExport',
    access: 'user',
    summary: 'An export of a pack, with its links once it completes',
    description: 'A pack keeps its five latest exports until it expires.',
    answers: { 200: { description: 'The export.', schema: packExportSchema } },
    errors: ['expired'],
  })
  get(@CurrentCaller() caller: Caller, @Id() id: string): Promise<PackExportDto> {
    return this.exports.get(caller.userId, id);
  }
}
