import { XMLParser } from 'fast-xml-parser';
import type { ZodType } from 'zod';
import { AwsError } from '../aws/aws-error.ts';

type XmlValue = string | number | boolean | undefined | XmlFields | XmlFields[];

export interface XmlFields {
  [name: string]: XmlValue;
}

const escapeText = (text: string): string => text.replace(/[&<>\r\n]/g, (mark) => `&#${mark.charCodeAt(0)};`);

const ENTITIES: Partial<Record<string, string>> = { amp: '&', apos: "'", gt: '>', lt: '<', quot: '"' };

const unescapeText = (text: string): string =>
  text.replace(/&#?(\w+);/g, (_reference, name: string) => ENTITIES[name] ?? String.fromCodePoint(Number(`0${name}`)));

function element(name: string, value: XmlValue): string {
  if (value === undefined) return '';
  if (Array.isArray(value)) return value.map((item) => element(name, item)).join('');
  const content =
    typeof value === 'object'
      ? Object.entries(value)
          .map(([childName, child]) => element(childName, child))
          .join('')
      : escapeText(String(value));
  return `<${name}>${content}</${name}>`;
}

export const renderXml = (root: string, fields: XmlFields): string =>
  `<?xml version="1.0" encoding="UTF-8"?>\n${element(root, fields)}`;

const parser = new XMLParser({
  // Keys are text, spaces and all.
  parseTagValue: false,
  trimValues: false,
  // The parser's own decoding leaves out numeric references, which the SDK writes for line breaks.
  processEntities: false,
  tagValueProcessor: (_name, text) => unescapeText(text),
  isArray: (name) => name === 'Part' || name === 'Object',
});

export function parseXml<T>(document: Buffer, schema: ZodType<T>): T {
  try {
    return schema.parse(parser.parse(document));
  } catch {
    throw new AwsError('MalformedXML', 'The XML is not well formed, or not what this operation takes.');
  }
}
