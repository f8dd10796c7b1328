// Nothing here opens a socket or asks a name server: the network is a table, and connections are in memory.
import { createServer } from 'node:http';
import { duplexPair, Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import * as fc from 'fast-check';
import { openSource } from '../separate/source-download.ts';
import { postWebhook } from '../webhooks/post-webhook.ts';
import { OutgoingHttp } from './outgoing-http.ts';

const PUBLIC = '93.184.215.14';
const NEVER = new AbortController().signal;
const WEBHOOK = { body: '{"é":1}', headers: {} };

function world({ names = {}, answer = (_request, response) => response.end('ok'), allowLoopback = false } = {}) {
  const [resolved, dialled, requests] = [[], [], []];
  const server = createServer((request, response) => {
    requests.push(request);
    answer(request, response);
  });
  const network = {
    async resolve(host) {
      resolved.push(host);
      const found = names[host] ?? [PUBLIC];
      return typeof found === 'function' ? found() : found;
    },
    dial(target) {
      dialled.push(target);
      const [near, far] = duplexPair();
      near.on('close', () => far.destroy());
      far.on('error', () => undefined);
      server.emit('connection', far);
      return near;
    },
  };
  const outgoing = new OutgoingHttp(network, allowLoopback);
  const get = async (url) => text((await outgoing.get(url, 'source_url', NEVER)).response);
  return { outgoing, get, resolved, dialled, requests };
}

const redirecting = (routes) => (request, response) => {
  const location = routes[request.url];
  response.writeHead(location ? 302 : 200, location ? { location, 'set-cookie': 'a=b' } : {}).end('file');
};

const NOT_ALLOWED = { code: 'url_not_allowed' };
const INNER_IPV4 = [
  ...['0.0.0.0', '0.1.2.3', '10.0.0.1', '100.64.0.1', '169.254.1.1', '172.16.0.1', '172.31.255.255', '192.0.0.8'],
  ...['192.168.1.1', '198.18.0.1', '203.0.113.9', '224.0.0.1', '240.0.0.1', '255.255.255.255'],
];
const INNER_IPV6 = [
  ...['::', 'fc00::1', 'fd12::1', 'fe80::1', 'fec0::1', 'ff02::1', '100::1', '2001:db8::1', '4000::1'],
  // IPv4 inside: compatible, mapped, translated, NAT64, 6to4 and Teredo.
  ...['::10.0.0.1', '::ffff:10.0.0.1', '::ffff:7f00:1', '::ffff:0:a00:1', '64:ff9b::a00:1', '64:ff9b:1::a00:1'],
  ...['2002:a00:1::', '2001:0:a00:1::'],
];

describe.each([false, true])('with loopback allowed: %s', (allowLoopback) => {
  it.each([...INNER_IPV4, ...INNER_IPV6])('%s is dialled neither as written nor behind a name', async (address) => {
    const { get, dialled } = world({ allowLoopback, names: { 'files.test': [address] } });
    const host = address.includes(':') ? `[${address}]` : address;
    for (const url of [`https://${host}/`, `http://${host}/`, 'https://files.test/']) {
      await expect(get(url)).rejects.toMatchObject(NOT_ALLOWED);
    }
    expect(dialled).toEqual([]);
  });

  it.each([
    'http://files.test/',
    `http://${PUBLIC}/`,
    'http://localhost.files.test/',
    'ftp://127.0.0.1/',
    'file:///song.wav',
    'files.test/song.wav',
    'https://me:hunter2@files.test/',
    'https://files.test/\0',
    `https://files.test/${'a'.repeat(5000)}`,
  ])('bad URL %# is refused without being quoted', (url) => {
    const check = () => world({ allowLoopback }).outgoing.check(url, 'url');
    expect(check).toThrow(/^url (must|is)/);
    expect(check).not.toThrow(/hunter2|files\.test/);
  });

  it('a name that only resolves to loopback is refused', async () => {
    const { get, dialled } = world({ allowLoopback, names: { 'files.test': ['127.0.0.1', '::1'] } });
    await expect(get('https://files.test/')).rejects.toMatchObject(NOT_ALLOWED);
    expect(dialled).toEqual([]);
  });

  it.each([
    'https://10.0.0.1/',
    'https://inner.test/',
    'http://files.test/b',
    'http://127.0.0.1/',
    'https://a:b@c.test',
  ])('a redirect to %s is not followed', async (location) => {
    const names = { 'inner.test': ['10.0.0.1'] };
    const { get, dialled } = world({ allowLoopback, names, answer: redirecting({ '/a': location }) });
    await expect(get('https://files.test/a')).rejects.toThrow('The address that source_url redirects to must');
    expect(dialled).toHaveLength(1);
  });
});

it.each(['127.0.0.1', '127.9.9.9', '[::1]', 'localhost', 'LOCALHOST.', 'app.localhost', '0x7f.1', '１２７。0。0。1'])(
  '%s is reached in local mode alone, and with no lookup',
  async (host) => {
    for (const scheme of ['http', 'https']) {
      await expect(world().get(`${scheme}://${host}/`)).rejects.toMatchObject(NOT_ALLOWED);
    }
    const { get, resolved, dialled } = world({ allowLoopback: true });
    expect(await get(`http://${host}:8080/`)).toBe('ok');
    expect([resolved, dialled]).toMatchObject([[], [{ port: 8080, secure: false }]]);
    expect(dialled[0].addresses.join()).toMatch(/^(127\.[\d.]+|::1|127\.0\.0\.1,::1)$/);
  },
);

it('knows an inner address in every numeric spelling', () => {
  const { outgoing } = world();
  const byte = fc.nat(255);
  const prefix = fc.oneof(
    fc.tuple(fc.constantFrom(0, 10, 127), byte),
    fc.constantFrom([169, 254], [192, 168], [172, 20], [100, 100]),
  );
  const radix = fc.constantFrom(
    String,
    (n) => `0x${n.toString(16)}`,
    (n) => `0${n.toString(8)}`,
  );
  const spellings = fc.tuple(
    prefix,
    byte,
    byte,
    fc.nat(3),
    fc.array(radix, { minLength: 4, maxLength: 4 }),
    fc.boolean(),
  );
  fc.assert(
    fc.property(spellings, ([start, third, fourth, dots, radixes, finalDot]) => {
      const bytes = [...start, third, fourth];
      const numbers = [...bytes.slice(0, dots), bytes.slice(dots).reduce((sum, next) => sum * 256 + next)];
      const host = numbers.map((number, index) => radixes[index](number)).join('.') + (finalDot ? '.' : '');
      expect(() => outgoing.check(`https://${host}/`, 'url')).toThrow('must be a public address');
    }),
    { seed: 7, numRuns: 300 },
  );
});

it('dials the public addresses that it checked, whatever the name says afterwards', async () => {
  const answers = [['10.0.0.1', PUBLIC, '64:ff9b::5db8:d70e', '2606:2800::1'], ['10.0.0.1']];
  const { get, resolved, dialled, requests } = world({ names: { 'files.test': () => answers.shift() } });
  expect(await get('https://files.test/a b?c=d#e')).toBe('ok');
  expect(resolved).toEqual(['files.test']);
  expect(dialled).toEqual([{ addresses: [PUBLIC, '2606:2800::1'], host: 'files.test', port: 443, secure: true }]);
  expect(requests).toMatchObject([{ url: '/a%20b?c=d', headers: { host: 'files.test' } }]);
  await expect(get('https://files.test/')).rejects.toMatchObject(NOT_ALLOWED);
});

it('follows public redirects, carrying nothing over, but not for ever', async () => {
  const answer = redirecting({ '/a?token=1': '/b', '/b': 'https://cdn.test/c', '/loop': '/loop' });
  const { get, requests } = world({ answer });
  expect(await get('https://files.test/a?token=1')).toBe('file');
  expect(Object.keys(requests[2].headers).sort().join()).toBe('accept,accept-encoding,connection,host,user-agent');
  await expect(get('https://files.test/loop')).rejects.toThrow('redirects more than 5 times');
});

describe('a webhook attempt', () => {
  const attempt = (options, seconds = 300) =>
    postWebhook(world(options).outgoing, 'https://hooks.test/a', WEBHOOK, seconds);

  it('states the length of its body', async () => {
    const answer = async (request, response) =>
      response.end(`${request.headers['content-length']} ${await text(request)}`);
    expect(await attempt({ answer })).toEqual({ responseStatus: 200, responseBody: '8 {"é":1}', error: null });
  });

  it('counts a redirect as a failure', async () => {
    const { error } = await attempt({ answer: redirecting({ '/a': '/b' }) });
    expect(error).toBe('The receiver answered 302. Redirects are not followed.');
  });

  it('keeps only the start of an endless answer', async () => {
    const endless = () =>
      new Readable({
        read() {
          setImmediate(() => this.push('\0'.padEnd(700, 'x')));
        },
      });
    const { responseBody, error } = await attempt({ answer: (_request, response) => endless().pipe(response) });
    expect([responseBody.length, responseBody.includes('\0'), error]).toEqual([1024, false, null]);
  });

  it('ends at its time limit', async () => {
    expect((await attempt({ answer: () => undefined }, 0.05)).error).toBe('No answer came within 0.05 s.');
  });

  it.each([
    ['not valid HTTP', { answer: ({ socket }) => socket.write('hello\r\n\r\n') }],
    [
      'closed before',
      { answer: ({ socket }) => socket.write('HTTP/1.1 101 \r\nConnection: upgrade\r\nUpgrade: x\r\n\r\n') },
    ],
    ['could not be resolved', { names: { 'hooks.test': [] } }],
    ['must be a public address', { names: { 'hooks.test': ['10.0.0.1'] } }],
  ])('says "%s"', async (cause, options) => {
    expect(await attempt(options)).toMatchObject({ responseStatus: null, error: expect.stringContaining(cause) });
  });
});

describe('a download', () => {
  const open = (answer, path, seconds = 300) =>
    openSource(world({ answer }).outgoing, `https://files.test${path}`, seconds, NEVER);

  it.each([
    ['/a/Caf%C3%A9%20Live.mp3?token=1', undefined, 'Café Live.mp3'],
    ['/100%.mp3', undefined, '100%.mp3'],
    ['/', undefined, undefined],
    ['/get', 'attachment; filename="../take 2.wav"', 'take 2.wav'],
    ['/get', "attachment; filename*=UTF-8''%E6%AD%8C.wav", '歌.wav'],
  ])('of %s with disposition %s is named %s', async (path, disposition, filename) => {
    const headers = disposition ? { 'content-disposition': disposition } : {};
    const source = await open((_request, response) => response.writeHead(200, headers).end('bytes'), path);
    expect([source.filename, await text(source.bytes)]).toEqual([filename, 'bytes']);
  });

  it.each([
    ['a stated length', 'Content-Length: 9\r\n'],
    ['no stated length', ''],
  ])('with %s fails when its time is up, and is not passed off as whole', async (_name, header) => {
    const answer = ({ socket }) => socket.write(`HTTP/1.1 200 OK\r\n${header}\r\nhalf`);
    const read = open(answer, '/a', 0.1).then(({ bytes }) => text(bytes));
    await expect(read).rejects.toMatchObject({ code: 'source_unavailable', message: expect.stringContaining('0.1 s') });
  });
});
