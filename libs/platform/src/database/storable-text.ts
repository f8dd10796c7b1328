/** Postgres cannot store NUL or half a surrogate pair. Everything else that users type is kept as it is. */
export function storableText(text: string): string {
  return text.toWellFormed().replaceAll('\0', '\uFFFD');
}
