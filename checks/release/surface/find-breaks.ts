import { isDeepStrictEqual } from 'node:util';
import type { Role, Shape, Surface } from './shape.ts';

const LOWER_LIMITS = ['minimum', 'exclusiveMinimum', 'minLength', 'minItems'] as const;
const UPPER_LIMITS = ['maximum', 'exclusiveMaximum', 'maxLength', 'maxItems'] as const;
const RULES = ['pattern', 'format', 'multipleOf'] as const;
const ROLE_OF_PARAMETERS = { accepts: 'gives', gives: 'accepts', names: 'names' } as const;

/** One case of a shape: a single value, a single type, or with neither, anything. */
type Case = Omit<Shape, 'type'> & { type?: string };

const typeOf = (value: unknown): string =>
  value === null ? 'null' : Number.isInteger(value) ? 'integer' : typeof value;

const isWithin = (inner: Case, { type }: Case): boolean =>
  type === undefined || type === inner.type || (type === 'number' && inner.type === 'integer');

const nameOf = (one: Case): string => ('const' in one ? JSON.stringify(one.const) : (one.type ?? 'any value'));

type Index = Map<string, Shape>;

const indexOf = (surface: Surface): Index => new Map(surface.map(([role, name, shape]) => [`${role} ${name}`, shape]));

function casesOf(shape: Shape, surface: Index): Case[] {
  const { $ref, anyOf, oneOf, enum: values = 'const' in shape ? [shape.const] : undefined, ...rest } = shape;
  const named = $ref && surface.get(`names ${$ref}`);
  const parts = named ? [named] : (anyOf ?? oneOf);
  if (parts) return parts.flatMap((part) => casesOf(part, surface));
  if (values) return values.map((value) => ({ ...rest, type: typeOf(value), const: value }));
  return [shape.type].flat().map((type) => ({ ...rest, type }));
}

/** A single value is as narrow as its own limits. */
function limitsOf(one: Case): Case {
  const value = one.const;
  if (typeof value === 'string') return { minLength: value.length, maxLength: value.length };
  return typeof value === 'number' ? { minimum: value, maximum: value } : one;
}

function* tighterLimits(before: Case, now: Case, place: string): Iterable<string> {
  if ('const' in now) return;
  const old = limitsOf(before);
  const fault = (key: keyof Case): string =>
    `${place}: ${key} was ${JSON.stringify(old[key] ?? 'none')}, and is now ${JSON.stringify(now[key])}`;
  for (const key of LOWER_LIMITS) if ((now[key] ?? -Infinity) > (old[key] ?? -Infinity)) yield fault(key);
  for (const key of UPPER_LIMITS) if ((now[key] ?? Infinity) < (old[key] ?? Infinity)) yield fault(key);
  for (const key of RULES) {
    const stillFits = key === 'pattern' && typeof before.const === 'string' && before.const.match(now.pattern ?? '');
    if (now[key] !== undefined && now[key] !== before[key] && !stillFits) yield fault(key);
  }
}

class Comparison {
  readonly #released: Index;
  readonly #current: Index;
  /** Ends the descent into a type that holds itself. */
  readonly #open = new Set<Shape>();

  constructor(released: Index, current: Index) {
    this.#released = released;
    this.#current = current;
  }

  *shapes(role: Role, before: Shape | undefined, now: Shape | undefined, place: string): Iterable<string> {
    if (before && this.#open.has(before)) return;
    if (before) this.#open.add(before);
    const [oldCases, newCases] = [casesOf(before ?? {}, this.#released), casesOf(now ?? {}, this.#current)];
    if (role === 'accepts' && before?.default !== undefined && !isDeepStrictEqual(before.default, now?.default)) {
      yield `${place}: the default is no longer ${JSON.stringify(before.default)}`;
    }
    for (const old of oldCases) {
      const outcomes = newCases
        .filter((one) => ('const' in one ? one.const === old.const : isWithin(old, one)))
        .map((one) => [...this.#cases(role, old, one, place)]);
      // Of several variants, the one with the fewest faults is taken to be the same one.
      const [closest] = outcomes.sort((first, second) => first.length - second.length);
      const isHarmless = role !== 'accepts' && ['null', 'undefined', undefined].includes(old.type);
      yield* closest ?? (isHarmless ? [] : [`${place}: ${nameOf(old)} is gone`]);
    }
    for (const one of role === 'gives' ? newCases : []) {
      if (!oldCases.some((old) => isWithin(one, old))) yield `${place}: may now be ${nameOf(one)}`;
    }
    if (before) this.#open.delete(before);
  }

  *#cases(role: Role, before: Case, now: Case, place: string): Iterable<string> {
    if (now.type === undefined) return;
    if (role === 'accepts') yield* tighterLimits(before, now, place);
    if (before.type === 'object') yield* this.#fields(role, before, now, place);
    if (before.items ?? now.items) yield* this.shapes(role, before.items, now.items, `${place}[]`);
    if (before.type === 'function') {
      yield* this.shapes(ROLE_OF_PARAMETERS[role], before.parameters, now.parameters, `${place} parameters`);
      yield* this.shapes(role, before.returns, now.returns, `${place} result`);
    }
  }

  *#fields(role: Role, before: Case, now: Case, place: string): Iterable<string> {
    for (const [name, field] of Object.entries(before.properties ?? {})) {
      const kept = now.properties?.[name];
      yield* kept ? this.shapes(role, field, kept, `${place} > ${name}`) : [`${place}: ${name} is gone`];
    }
    const [wasRequired, isRequired] = [before.required ?? [], now.required ?? []];
    const [oldOthers, newOthers] = [before.additionalProperties ?? {}, now.additionalProperties ?? {}];
    if (typeof oldOthers === 'object' && typeof newOthers === 'object' && oldOthers.type) {
      yield* this.shapes(role, oldOthers, newOthers, `${place} > *`);
    }
    if (role === 'gives') {
      for (const name of wasRequired) {
        if (now.properties?.[name] && !isRequired.includes(name)) yield `${place}: ${name} may now be absent`;
      }
    }
    if (role !== 'accepts') return;
    for (const name of isRequired) if (!wasRequired.includes(name)) yield `${place}: ${name} is now required`;
    if (oldOthers !== false && newOthers === false) yield `${place}: unknown fields are now refused`;
    if (now.propertyNames) yield* this.shapes(role, before.propertyNames, now.propertyNames, `${place} keys`);
  }
}

/** What a program written against the release could trip over. Additions are no breaks. */
export function findBreaks(released: Surface, current: Surface): string[] {
  const index = indexOf(current);
  const comparison = new Comparison(indexOf(released), index);
  const breaks = released.flatMap(([role, name, before]) => {
    const now = index.get(`${role} ${name}`);
    const text = JSON.stringify(before);
    if (text === JSON.stringify(now) && !text.includes('$ref')) return [];
    return now ? [...comparison.shapes(role, before, now, name)] : `${name} is gone`;
  });
  return [...new Set(breaks)];
}
