import { isDeepStrictEqual } from 'node:util';
import type { Functions } from './functions.ts';
import { type Expression, type ForExpression, TerraformError, type Value, type ValueMap } from './syntax.ts';
import { asBoolean, asMap, asNumber, asText, entriesOf } from './values.ts';

export interface Scope {
  /** Loop variables, `each` and `count`. */
  names: ValueMap;
  functions: Functions;
  /** Gives what a path such as `var.name` or `data.aws_region.current` refers to, or undefined if it is not yet whole. */
  resolve?: (path: string[]) => Value | undefined;
}

const OPERATORS: Partial<Record<string, (left: Value, right: Value) => Value>> = {
  '||': (left, right) => asBoolean(left) || asBoolean(right),
  '&&': (left, right) => asBoolean(left) && asBoolean(right),
  '==': (left, right) => isDeepStrictEqual(left, right),
  '!=': (left, right) => !isDeepStrictEqual(left, right),
  '<': (left, right) => asNumber(left) < asNumber(right),
  '<=': (left, right) => asNumber(left) <= asNumber(right),
  '>': (left, right) => asNumber(left) > asNumber(right),
  '>=': (left, right) => asNumber(left) >= asNumber(right),
  '+': (left, right) => asNumber(left) + asNumber(right),
  '-': (left, right) => asNumber(left) - asNumber(right),
  '*': (left, right) => asNumber(left) * asNumber(right),
  '/': (left, right) => asNumber(left) / asNumber(right),
  '%': (left, right) => asNumber(left) % asNumber(right),
};

export const withNames = (scope: Scope, names: ValueMap): Scope => ({ ...scope, names: { ...scope.names, ...names } });

function found<Found>(value: Found | undefined, what: string): Found {
  if (value === undefined) throw new TerraformError(`There is no ${what}.`);
  return value;
}

/** `a.b.c` as its names, if the expression is no more than that. */
function dottedPath(expression: Expression): string[] | undefined {
  if (expression.kind === 'name') return [expression.name];
  return expression.kind === 'attribute' ? dottedPath(expression.target)?.concat(expression.name) : undefined;
}

export function evaluate(expression: Expression, scope: Scope): Value {
  const of = (part: Expression): Value => evaluate(part, scope);
  switch (expression.kind) {
    case 'literal':
      return expression.value;
    case 'name':
      return found(scope.names[expression.name], expression.name);
    case 'template':
      return expression.items.map((item) => asText(of(item))).join('');
    case 'tuple':
      return expression.items.map(of);
    case 'object':
      return Object.fromEntries(expression.entries.map(([key, value]) => [asText(of(key)), of(value)]));
    case 'attribute': {
      const path = dottedPath(expression);
      const resolved = path?.[0] && !(path[0] in scope.names) ? scope.resolve?.(path) : undefined;
      if (resolved !== undefined) return resolved;
      return found(asMap(of(expression.target))[expression.name], `attribute ${expression.name}`);
    }
    case 'index': {
      const [target, key] = [of(expression.target), of(expression.key)];
      return found(
        Array.isArray(target) ? target[asNumber(key)] : asMap(target)[asText(key)],
        `element ${asText(key)}`,
      );
    }
    case 'call':
      return found(scope.functions[expression.name], `function ${expression.name}`)(...expression.items.map(of));
    case 'binary':
      return found(OPERATORS[expression.operator], 'such operator')(of(expression.items[0]), of(expression.items[1]));
    case 'conditional':
      return of(expression.items[asBoolean(of(expression.items[0])) ? 1 : 2]);
    case 'for':
      return evaluateLoop(expression, scope);
  }
}

function evaluateLoop({ keyName, valueName, collection, key, value, condition }: ForExpression, scope: Scope): Value {
  const rounds = entriesOf(evaluate(collection, scope))
    .map(([itemKey, item]) => withNames(scope, { ...(keyName && { [keyName]: itemKey }), [valueName]: item }))
    .filter((round) => !condition || asBoolean(evaluate(condition, round)));
  if (!key) return rounds.map((round) => evaluate(value, round));
  return Object.fromEntries(rounds.map((round) => [asText(evaluate(key, round)), evaluate(value, round)]));
}
