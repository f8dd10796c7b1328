import { setImmediate } from 'node:timers/promises';
import { Header } from '@nestjs/common';

const PIECE_CHARACTERS = 100_000;

/** For a handler that returns its JSON ready-made. */
export const SendsJsonBytes = (): MethodDecorator => Header('content-type', 'application/json; charset=utf-8');

/** Writes `{[name]: [...items], ...rest}`, and lets other requests in on the way. For pages that can run to megabytes. */
export async function listJson(name: string, items: Iterable<object>, rest: object): Promise<Buffer> {
  const pieces: Buffer[] = [];
  let [text, separator] = [`{${JSON.stringify(name)}:[`, ''];
  for (const item of items) {
    text += separator + JSON.stringify(item);
    separator = ',';
    if (text.length < PIECE_CHARACTERS) continue;
    pieces.push(Buffer.from(text));
    text = '';
    await setImmediate();
  }
  const end = JSON.stringify(rest)
    .replace(/^\{(?=")/, '{,')
    .slice(1);
  return Buffer.concat([...pieces, Buffer.from(`${text}]${end}`)]);
}
