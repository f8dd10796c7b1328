import {
  type ArgumentMetadata,
  createParamDecorator,
  type ExecutionContext,
  Param,
  type PipeTransform,
} from '@nestjs/common';
import { ApiHeader } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import { notFound } from '#domain';
import { storableText } from '#platform';
import { parseInput } from './parse-input.ts';

/** Applies the zod schema given to `@Body` or `@Query`. */
export class SchemaPipe implements PipeTransform {
  transform(value: unknown, { schema }: ArgumentMetadata): unknown {
    // With no body at all, naming the missing fields helps more than "expected object".
    return schema instanceof z.ZodType ? parseInput(schema, value ?? {}) : value;
  }
}

export const userText = (maxLength: number): z.ZodString => z.string().min(1).max(maxLength).overwrite(storableText);

/** One or more of `choices`. Such a list has no longest length, so it is read only up to its first fault: each is costly. */
export function listOf<const Choice extends string>(choices: readonly Choice[]): z.ZodType<Choice[]> {
  const upToFirstFault = (list: unknown): unknown => {
    if (!Array.isArray(list)) return list;
    const at = list.findIndex((entry) => !choices.some((choice) => choice === entry));
    return at < 0 ? list : list.slice(0, at + 1);
  };
  return z.preprocess(upToFirstFault, z.array(z.enum(choices)).min(1));
}

/** For Prisma's `contains`, which passes LIKE wildcards through. */
export const containing = (text: string): { contains: string; mode: 'insensitive' } => ({
  contains: text.replace(/[\\%_]/g, '\\$&'),
  mode: 'insensitive',
});

export const timestamp = (): z.ZodISODateTime => z.iso.datetime();

const uuidSchema = z.guid();

export const isUuid = (text: string): boolean => uuidSchema.safeParse(text).success;

/** An id in the path. Text that cannot be an id gets the same 404 as an id that is not there. */
export function Id(name = 'id'): ParameterDecorator {
  return Param(name, {
    transform(value: string): string {
      if (!isUuid(value)) throw notFound('id');
      return value.toLowerCase();
    },
  });
}

const idempotencyHeaderSchema = z.object({ 'idempotency-key': userText(255).optional() });

export const IdempotencyKey = createParamDecorator((_data: unknown, context: ExecutionContext): string | undefined => {
  const { headers } = context.switchToHttp().getRequest<FastifyRequest>();
  return parseInput(idempotencyHeaderSchema, headers)['idempotency-key'];
});

/** Documents the header that `@IdempotencyKey()` reads. */
export function Idempotent(): MethodDecorator {
  return ApiHeader({
    name: 'Idempotency-Key',
    required: false,
    description: 'Any text of up to 255 characters. Repeating a request with the same key has no second effect.',
  });
}
