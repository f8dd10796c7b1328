import { type Access, Route } from '../http/route.decorator.ts';

/** A route of someone else's protocol. Its description is theirs, so it stays out of our OpenAPI document and SDK. */
export function CompatRoute(line: Parameters<typeof Route>[0], access: Access, status = 200): MethodDecorator {
  return Route(line, { id: line, access, summary: line, answers: { [status]: { description: line } } });
}
