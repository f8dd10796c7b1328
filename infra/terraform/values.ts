// Terraform's conversions between kinds of value.
import { type Expression, isMap, TerraformError, type Value, type ValueMap } from './syntax.ts';

/** Held as sorted arrays. Looping over one gives each element as its own key. */
const SETS = new WeakSet<Value[]>();

function refuse(value: Value | undefined, wanted: string): never {
  throw new TerraformError(`${JSON.stringify(value ?? null).slice(0, 80)} is not ${wanted}.`);
}

export const asText = (value: Value | undefined): string =>
  typeof value === 'object' || value === undefined ? refuse(value, 'a string') : String(value);

export const asList = (value: Value | undefined): Value[] => (Array.isArray(value) ? value : refuse(value, 'a list'));

export const asMap = (value: Value | undefined): ValueMap => (isMap(value) ? value : refuse(value, 'a map'));

export function asNumber(value: Value | undefined): number {
  const number = typeof value === 'string' && value !== '' ? Number(value) : value;
  return typeof number === 'number' && !Number.isNaN(number) ? number : refuse(value, 'a number');
}

export function asBoolean(value: Value | undefined): boolean {
  if (value === true || value === 'true') return true;
  return value === false || value === 'false' ? false : refuse(value, 'true or false');
}

export function toSet(value: Value | undefined): Value[] {
  const set = [...new Set(asList(value).map(asText))].sort();
  SETS.add(set);
  return set;
}

export const isSet = (value: Value): boolean => Array.isArray(value) && SETS.has(value);

/** In the order in which Terraform loops over them. */
export function entriesOf(collection: Value | undefined): [key: string | number, value: Value][] {
  if (!Array.isArray(collection)) return Object.entries(asMap(collection)).sort(([a], [b]) => (a < b ? -1 : 1));
  return collection.map((item, index) => [isSet(collection) ? asText(item) : index, item]);
}

const PRIMITIVES: Record<string, (value: Value) => Value> = { string: asText, number: asNumber, bool: asBoolean };

/** Fits a value to a variable's type, filling in the defaults of optional attributes. */
export function convert(value: Value, type: Expression): Value {
  if (value === null) return null;
  const primitive = type.kind === 'name' ? PRIMITIVES[type.name] : undefined;
  if (primitive) return primitive(value);
  const inner = type.kind === 'call' ? type.items[0] : undefined;
  if (type.kind === 'call' && inner) {
    if (type.name === 'optional') return convert(value, inner);
    if (type.name === 'list') return asList(value).map((item) => convert(item, inner));
    if (type.name === 'set') return toSet(value);
    if (type.name === 'map') {
      return Object.fromEntries(Object.entries(asMap(value)).map(([key, item]) => [key, convert(item, inner)]));
    }
    if (type.name === 'object' && inner.kind === 'object') return convertObject(asMap(value), inner.entries);
  }
  throw new TerraformError('This type is not one that the check knows.');
}

function convertObject(value: ValueMap, attributes: [Expression, Expression][]): ValueMap {
  const literal = (expression?: Expression): Value => (expression?.kind === 'literal' ? expression.value : null);
  return Object.fromEntries(
    attributes.map(([key, type]) => {
      const name = asText(literal(key));
      const isOptional = type.kind === 'call' && type.name === 'optional';
      if (!isOptional && !(name in value)) throw new TerraformError(`The attribute ${name} is required.`);
      return [name, convert(value[name] ?? (isOptional ? literal(type.items[1]) : null), type)];
    }),
  );
}
