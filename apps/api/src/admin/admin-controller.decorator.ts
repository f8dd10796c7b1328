import { applyDecorators, Controller, UseInterceptors } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { AuditViewsInterceptor } from './audit/audit-views.interceptor.ts';

export function AdminController(): ClassDecorator {
  return applyDecorators(Controller(), ApiTags('Admin'), UseInterceptors(AuditViewsInterceptor));
}
