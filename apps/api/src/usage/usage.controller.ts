import { Controller } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, CurrentCaller } from '../auth/caller.ts';
import { Route } from '../http/route.decorator.ts';
import { type UsageDto, usageSchema } from './usage.dto.ts';
import { UsageService } from './usage.service.ts';

@ApiTags('Account')
@Controller()
export class UsageController {
  constructor(private readonly usage: UsageService) {}

  @Route('GET /v1/me/usage', {
    id: 'getUsage',
    access: 'user',
    summary: 'How much of your plan you use',
    answers: { 200: { description: 'The usage and its limits.', schema: usageSchema } },
  })
  read(@CurrentCaller() caller: Caller): Promise<UsageDto> {
    return this.usage.read(caller);
  }
}
