import { Controller, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, CurrentCaller } from '../auth/caller.ts';
import { listJson, SendsJsonBytes } from '../http/json-bytes.ts';
import { Id } from '../http/parameters.ts';
import { Route } from '../http/route.decorator.ts';
import { type AssetDto, assetSchema, libraryPageSchema, type LibraryQuery, libraryQuerySchema } from './asset.dto.ts';
import { LibraryService } from './library.service.ts';

@ApiTags('Library')
@Controller()
export class LibraryController {
  constructor(private readonly library: LibraryService) {}

  @Route('GET /v1/assets/:id', {
    id: 'getAsset',
    access: 'user',
    summary: 'An uploaded file and the result of its probe',
    answers: { 200: { description: 'The asset.', schema: assetSchema } },
  })
  asset(@CurrentCaller() caller: Caller, @Id() id: string): Promise<AssetDto> {
    return this.library.asset(caller.userId, id);
  }

  @Route('GET /v1/me/library', {
    id: 'listLibrary',
    access: 'user',
    summary: 'Your files, each with its jobs',
    answers: { 200: { description: 'Files, newest first.', schema: libraryPageSchema } },
  })
  @SendsJsonBytes()
  async list(
    @CurrentCaller() caller: Caller,
    @Query({ schema: libraryQuerySchema }) query: LibraryQuery,
  ): Promise<Buffer> {
    const { items, ...rest } = await this.library.list(caller.userId, query);
    return listJson('items', items, rest);
  }

  @Route('DELETE /v1/me/library/:asset_id', {
    id: 'deleteAsset',
    access: 'user',
    summary: 'Delete a file and everything made from it',
    description: 'Its unfinished jobs are cancelled and refunded. The objects leave storage within moments.',
    answers: { 204: { description: 'Deleted.' } },
  })
  delete(@CurrentCaller() caller: Caller, @Id('asset_id') id: string): Promise<void> {
    return this.library.delete(caller.userId, id);
  }
}
