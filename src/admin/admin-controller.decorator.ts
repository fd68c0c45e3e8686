import { applyDecorators, UseGuards, UseInterceptors } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { MountedController } from '../http/controller.decorators.js';
import { ReplyInterceptor } from '../http/reply.interceptor.js';
import { AdminGuard } from './admin.guard.js';

/** A controller of the operator API. Its routes need the operator's key. */
export function AdminController(path: string, tag: string): ClassDecorator {
  return applyDecorators(
    MountedController(`v1/${path}`),
    UseGuards(AdminGuard),
    UseInterceptors(ReplyInterceptor),
    ApiTags(tag),
  );
}
