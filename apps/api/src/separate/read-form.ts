import { once } from 'node:events';
import type { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import busboy, { type Busboy } from 'busboy';
import { StemhouseError } from '#domain';

export type FormFields = Record<string, string>;

export interface FormFile {
  /** Without folders. Undefined if the client sent none. */
  filename: string | undefined;
  bytes: Readable;
}

interface FormOptions<Kept> {
  fileField: string;
  signal: AbortSignal;
  /** Must read the file to its end, or reject. */
  onFile: (file: FormFile, fieldsSoFar: FormFields) => Promise<Kept>;
}

type FormRequest = Readable & Pick<IncomingMessage, 'headers'>;

const MAX_PARTS = 64;
const MAX_FIELD_BYTES = 8 * 1024;
/** The most that a form can hold beside its file. */
export const FORM_OVERHEAD_BYTES = MAX_PARTS * (MAX_FIELD_BYTES + 1024);

const invalid = (message: string): StemhouseError => new StemhouseError('invalid_request', message);

const malformed = (error: unknown): StemhouseError =>
  invalid(`The multipart form is malformed: ${error instanceof Error ? error.message.toLowerCase() : 'unreadable'}.`);

/** Busboy gives no name for a part that has none, whatever its types say. */
const labelOf = (name: string | undefined): string => name?.slice(0, 64) ?? 'A part with no name';

/** Browsers, curl and requests all write a quotation mark in a file name as `%22`, and escape nothing else printable. */
const unescapeFilename = (name: string | undefined): string | undefined =>
  name ? name.replaceAll('%22', '"') : undefined;

/**
 * Reads a form of text fields and at most one file, in any order, and holds none of the file. Blank fields and a blank
 * file input count as absent. It settles only after `onFile` has, and on failure leaves the rest of the body unread.
 */
export async function readForm<Kept>(
  request: FormRequest,
  { fileField, signal, onFile }: FormOptions<Kept>,
): Promise<{ fields: FormFields; file: Kept | undefined }> {
  signal.throwIfAborted();
  const parser = createParser(request);
  const fields = new Map<string, string>();
  const fileReads: Promise<void>[] = [];
  let file: Kept | undefined;
  let hasFile = false;

  const { promise: parsed, resolve, reject } = Promise.withResolvers<undefined>();
  const abort = (): void => reject(signal.reason);

  async function readFile(name: string, part: FormFile, fieldsSoFar: FormFields): Promise<void> {
    if (!part.filename && (await isEmpty(part.bytes))) return;
    if (name !== fileField) throw invalid(`${labelOf(name)}: send the file in the field \`${fileField}\`.`);
    if (hasFile) throw invalid(`${fileField}: send one file in each request.`);
    hasFile = true;
    file = await onFile(part, fieldsSoFar);
  }

  parser.on('file', (name, bytes, { filename }) => {
    // The parser reports the same fault, and a stream that nobody reads yet must not raise it as well.
    bytes.on('error', () => undefined);
    fileReads.push(
      readFile(name, { filename: unescapeFilename(filename), bytes }, Object.fromEntries(fields)).catch(reject),
    );
  });
  parser.on('field', (name, value, { valueTruncated }) => {
    if (value === '') return;
    if (name === fileField) reject(invalid(`${name}: must be a file. With curl, write -F ${name}=@song.mp3.`));
    else if (valueTruncated) reject(invalid(`${labelOf(name)}: is too long for a text field.`));
    else if (fields.has(labelOf(name))) reject(invalid(`${labelOf(name)}: is given twice.`));
    else fields.set(labelOf(name), value);
  });
  parser.on('partsLimit', () => reject(invalid(`The form has more than ${MAX_PARTS} fields.`)));
  parser.on('error', (error) => reject(malformed(error)));
  parser.on('finish', () => void Promise.all(fileReads).then(() => resolve(undefined)));
  signal.addEventListener('abort', abort);

  try {
    request.pipe(parser);
    await parsed;
    return { fields: Object.fromEntries(fields), file };
  } finally {
    signal.removeEventListener('abort', abort);
    request.unpipe(parser);
    parser.destroy();
    await Promise.all(fileReads);
  }
}

function createParser({ headers }: FormRequest): Busboy {
  try {
    // Clients send file names as plain UTF-8. Each limit is reported on being reached, hence one more.
    const limits = { parts: MAX_PARTS + 1, fieldSize: MAX_FIELD_BYTES + 1 };
    return busboy({ headers, limits, defParamCharset: 'utf8' });
  } catch (error) {
    throw malformed(error);
  }
}

async function isEmpty(bytes: Readable): Promise<boolean> {
  await Promise.race([once(bytes, 'readable'), once(bytes, 'end')]);
  if (bytes.readableLength > 0) return false;
  bytes.resume();
  return true;
}
