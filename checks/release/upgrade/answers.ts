import { hash } from 'node:crypto';

const TIME = /^\d{4}-\d\d-\d\dT[\d:.]+Z$/;
const SIGNED_LINK = /^http:.*X-Amz-Signature=/;
const SET_BY_REQUEST = ['last_used_at', 'updatedAt'];
const LINK_LIFETIME_MS = 3_600_000;

export interface Caller {
  url: string;
  token: string;
}

/** Throws unless the answer is a success. */
export async function call<Answer = Record<string, string>>(
  { url, token }: Caller,
  line: string,
  body?: object,
  headers?: Record<string, string>,
): Promise<Answer> {
  const [method, path = ''] = line.split(' ');
  const response = await fetch(url + path, {
    method,
    body: body && JSON.stringify(body),
    headers: { authorization: `Bearer ${token}`, ...(body && { 'content-type': 'application/json' }), ...headers },
  });
  const text = await response.text();
  if (!response.ok) throw new Error(`${line} answered ${response.status}: ${text}`);
  return JSON.parse(text || '{}') as Answer;
}

async function contentBehind(link: string): Promise<string> {
  if (new URL(link).searchParams.has('partNumber')) return 'a link for a part';
  const response = await fetch(link);
  const headers = ['content-type', 'content-disposition'].map((name) => response.headers.get(name));
  return [response.status, ...headers, hash('sha256', await response.bytes())].join(' | ');
}

/** Puts what a link leads to in its place, and takes out the times that each request sets anew. */
async function settle(value: unknown, key = ''): Promise<unknown> {
  if (typeof value === 'string') {
    if (SIGNED_LINK.test(value)) return contentBehind(value);
    const endsWithLink = /^expires_?at$/i.test(key) && Date.parse(value) - Date.now() <= LINK_LIFETIME_MS;
    return endsWithLink || SET_BY_REQUEST.includes(key) ? 'about now' : value;
  }
  if (typeof value !== 'object' || value === null) return value;
  const entries: [string, unknown][] = [];
  for (const [name, part] of Object.entries(value)) entries.push([name, await settle(part, name)]);
  return Array.isArray(value) ? entries.map(([, part]) => part) : Object.fromEntries(entries);
}

export const readAnswer = async (caller: Caller, path: string): Promise<unknown> =>
  settle(await call(caller, `GET ${path}`));

/** Today's answer may have more fields. Its times may have moved on by `ageMs`, as the rows' have. */
export function* differences(before: unknown, now: unknown, ageMs: number, place: string): Iterable<string> {
  if (Array.isArray(before) && Array.isArray(now) && before.length !== now.length) {
    yield `${place} had ${before.length} items, and has ${now.length}`;
  } else if (typeof before === 'object' && before !== null && typeof now === 'object' && now !== null) {
    for (const [name, part] of Object.entries(before)) {
      yield* differences(part, Reflect.get(now, name), ageMs, `${place} > ${name}`);
    }
  } else if (before !== now) {
    const isTime = typeof before === 'string' && TIME.test(before);
    if (isTime && Date.parse(String(now)) === Date.parse(before) + ageMs) return;
    yield `${place} was ${JSON.stringify(before)}, and is ${JSON.stringify(now)}`;
  }
}
