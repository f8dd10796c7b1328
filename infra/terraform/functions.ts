import { ProjectFiles } from '../project-files.ts';
import { TerraformError, type Value } from './syntax.ts';
import { asList, asMap, asNumber, asText, entriesOf, toSet } from './values.ts';

export type Functions = Partial<Record<string, (...values: Value[]) => Value>>;

function cidrSubnet(prefix: string, newBits: number, number: number): string {
  const [address = '', length] = prefix.split('/');
  const bits = Number(length) + newBits;
  if (bits > 32 || number >= 2 ** newBits) throw new TerraformError(`${prefix} has no subnet ${number} of that size.`);
  const start = address.split('.').reduce((sum, byte) => sum * 256 + Number(byte), 0) + number * 2 ** (32 - bits);
  return `${[24, 16, 8, 0].map((shift) => (start >>> shift) & 255).join('.')}/${bits}`;
}

/** Those that infra/ uses. A spec holds them equal to Terraform's own. */
export const TERRAFORM_FUNCTIONS: Functions = {
  base64encode: (text) => Buffer.from(asText(text)).toString('base64'),
  cidrsubnet: (prefix, bits, number) => cidrSubnet(asText(prefix), asNumber(bits), asNumber(number)),
  concat: (...lists) => lists.flatMap(asList),
  file: (path) => new ProjectFiles().read(asText(path)),
  join: (separator, list) => asList(list).map(asText).join(asText(separator)),
  jsonencode: (value) => JSON.stringify(value),
  keys: (map) => entriesOf(asMap(map)).map(([key]) => key),
  length: (collection) => entriesOf(collection).length,
  max: (...numbers) => Math.max(...numbers.map(asNumber)),
  merge: (...maps) => Object.fromEntries(maps.flatMap((map) => Object.entries(asMap(map)))),
  one(list) {
    if (asList(list).length > 1) throw new TerraformError('one() was given several.');
    return asList(list)[0] ?? null;
  },
  regexall: (pattern, text) => [...(asText(text).match(new RegExp(asText(pattern), 'g')) ?? [])],
  replace: (text, from, to) => asText(text).replaceAll(asText(from), asText(to)),
  slice: (list, start, end) => asList(list).slice(asNumber(start), asNumber(end)),
  startswith: (text, start) => asText(text).startsWith(asText(start)),
  toset: toSet,
  trimsuffix: (text, end) => (asText(text).endsWith(asText(end)) ? asText(text).slice(0, -asText(end).length) : text),
  values: (map) => entriesOf(asMap(map)).map(([, value]) => value),
};
