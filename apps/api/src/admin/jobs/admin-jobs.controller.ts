import { Query } from '@nestjs/common';
import { type Page, pageSchema } from '../../http/pagination.ts';
import { Id } from '../../http/parameters.ts';
import { Route } from '../../http/route.decorator.ts';
import { AdminController } from '../admin-controller.decorator.ts';
import {
  type AdminJobDetailDto,
  adminJobDetailSchema,
  type AdminJobDto,
  adminJobSchema,
  type AdminJobsQuery,
  adminJobsQuerySchema,
} from './admin-job.dto.ts';
import { AdminJobsService } from './admin-jobs.service.ts';

@AdminController()
export class AdminJobsController {
  constructor(private readonly jobs: AdminJobsService) {}

  @Route('GET /v1/admin/jobs', {
    id: 'adminListJobs',
    access: 'admin',
    summary: "Everyone's jobs",
    answers: { 200: { description: 'Jobs, newest first.', schema: pageSchema(adminJobSchema) } },
  })
  list(@Query({ schema: adminJobsQuerySchema }) query: AdminJobsQuery): Promise<Page<AdminJobDto>> {
    return this.jobs.list(query);
  }

  @Route('GET /v1/admin/jobs/:id', {
    id: 'adminGetJob',
    access: 'admin',
    summary: 'A job with its attempts and ledger entries',
    description: "It carries no links: admins do not hear users' audio.",
    answers: { 200: { description: 'The job.', schema: adminJobDetailSchema } },
  })
  detail(@Id() id: string): Promise<AdminJobDetailDto> {
    return this.jobs.detail(id);
  }
}
