import type { SeparationOptions } from './separation-options.ts';

const MAX_NAME_BYTES = 255;
const FALLBACK_NAME = 'untitled';
/** Path separators, control characters, and the direction overrides that can disguise an extension. */
const UNSAFE_CHARACTERS = /[/\\\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069]/gu;

const utf8 = new TextEncoder();

export function truncateToBytes(text: string, maxBytes: number): string {
  // encodeInto never splits a character.
  return text.slice(0, utf8.encodeInto(text, new Uint8Array(Math.max(maxBytes, 0))).read);
}

/**
 * One path component made from `text`, as close to it as a POSIX file system allows. `suffix` (an extension, a
 * counter) is trusted and always kept; the text is shortened so that the whole fits in 255 bytes.
 */
export function safeFileName(text: string, suffix = ''): string {
  const name = truncateToBytes(
    text.replace(UNSAFE_CHARACTERS, '_').trim(),
    MAX_NAME_BYTES - utf8.encode(suffix).length,
  );
  return (/^\.*$/.test(name) ? FALLBACK_NAME : name) + suffix;
}

/** `Song.mp3` gives `Song`. A dot that starts no extension, as in `Op. 27` or `.hidden`, is kept. */
export function withoutExtension(fileName: string): string {
  return fileName.replace(/(?<=.)\.(?=\d*[a-z])[a-z\d]{1,5}$/i, '');
}

/** Equal for names that would be one file on a disk that ignores case and Unicode form, as a Mac's does. */
export function fileNameKey(fileName: string): string {
  return fileName.normalize('NFC').toLowerCase();
}

/** A stem's file name in folders, ZIPs and download headers: its custom name or its own, and the format's extension. */
export function outputFileName(options: Pick<SeparationOptions, 'format' | 'output_names'>, stemName: string): string {
  const extension = `.${options.format}`;
  const name = Object.entries(options.output_names ?? {}).find(([stem]) => stem === stemName)?.[1] ?? stemName;
  return safeFileName(name.toLowerCase().endsWith(extension) ? name.slice(0, -extension.length) : name, extension);
}
