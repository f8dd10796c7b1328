import { Body, Controller, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type ErrorCode, isStandardStem, KNOWN_SOUNDS, prepareLanguages, rankModels, readingOf } from '#domain';
import { Route } from '../http/route.decorator.ts';
import { termsOf } from '../jobs/job-order.ts';
import { FleetService } from './fleet.service.ts';
import {
  type DescriptionPreviewDto,
  descriptionPreviewSchema,
  type ModelListDto,
  modelListSchema,
  type ModelsQuery,
  modelsQuerySchema,
  presentModelList,
  presentPlan,
  type PreviewDescriptionDto,
  previewDescriptionSchema,
} from './model.dto.ts';

/** Why options can be refused, whatever the file. */
export const PLAN_ERRORS: ErrorCode[] = [
  'unsupported_option',
  'stem_unavailable',
  'description_not_understood',
  'model_not_installed',
  'model_not_licensed',
];

@ApiTags('Models')
@Controller()
export class ModelsController {
  constructor(private readonly fleet: FleetService) {
    prepareLanguages();
  }

  @Route('GET /v1/models', {
    id: 'listModels',
    access: 'public',
    summary: 'The models on offer, and what they can separate',
    answers: { 200: { description: 'Every model that a job can use.', schema: modelListSchema } },
  })
  async list(@Query({ schema: modelsQuerySchema }) { stem }: ModelsQuery): Promise<ModelListDto> {
    const fleet = await this.fleet.current();
    return presentModelList(fleet, stem ? rankModels(fleet.offered, stem) : fleet.offered);
  }

  @Route('POST /v1/descriptions/preview', {
    id: 'previewDescription',
    access: 'user',
    summary: 'How a description is understood',
    description: 'Free, and needs no file. It refuses exactly the descriptions that a job would refuse.',
    answers: { 200: { description: 'What the two stems would hold.', schema: descriptionPreviewSchema } },
    errors: PLAN_ERRORS,
  })
  async preview(
    @Body({ schema: previewDescriptionSchema }) body: PreviewDescriptionDto,
  ): Promise<DescriptionPreviewDto> {
    const { options } = termsOf(body);
    const fleet = await this.fleet.current();
    const plan = fleet.plan(options);
    const { interpretation, ...run } = presentPlan(plan);
    if (!interpretation) throw new Error('A described plan has no target.');
    const { action, sounds, suggestions } = readingOf(options, fleet.offered);
    return {
      action,
      sounds: KNOWN_SOUNDS.filter((sound) => sounds.includes(sound)),
      own_sounds: sounds.filter((sound) => !isStandardStem(sound)),
      query: plan.query ?? null,
      interpretation,
      suggestions,
      ...run,
    };
  }
}
