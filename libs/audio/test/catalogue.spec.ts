import { createHash } from 'node:crypto';
import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { addModel, installedModels, loadCatalogue, loadUvrTable, pullModel } from '#audio';
import { findModel, hasOwnStems, modelManifestSchema, planSeparation, separationOptionsSchema } from '#domain';
import { startLoopbackServer } from '#testing/loopback-server';
import { uvrManifest } from '../src/catalogue/uvr-models.ts';
import { useScratchPaths } from './workbench.ts';

const path = useScratchPaths();
const digest = (bytes, algorithm = 'sha256') => createHash(algorithm).update(bytes).digest('hex');
/** Bytes that begin as an ONNX file does. Nothing here runs them. */
const weights = (seed, length = 60_000) => Buffer.concat([Buffer.of(8), Buffer.alloc(length, `weights ${seed}`)]);
const entryOf = (fields) =>
  modelManifestSchema.parse({ name: 'A model', architecture: 'scnet', parameters: {}, stems: ['vocals'], ...fields });
const ownModels = async (folder) =>
  (await installedModels(folder)).filter(({ id }) => !/htdemucs$|rnnoise|drum_parts/.test(id));

describe('the catalogue', () => {
  let catalogue;
  beforeAll(async () => (catalogue = await loadCatalogue()));

  it('gives each name to one model', () => {
    const names = [...catalogue.models, ...catalogue.unsupported].flatMap(({ id, aliases = [] }) => [id, ...aliases]);
    expect(new Set(names.map((name) => name.toLowerCase())).size).toBe(names.length);
  });

  it('lets a service launch on models with a commercial grant', () => {
    const sellable = ['scnet', 'mel_band_roformer_kim'].map((id) => findModel(catalogue.models, id));
    expect(sellable.map(({ commercial_use }) => commercial_use)).toEqual([true, true]);
    const picked = (options) =>
      planSeparation(separationOptionsSchema.parse(options), sellable).models.map(({ id }) => id);
    expect(picked({})).toEqual(['scnet']);
    expect(picked({ stems: 2, quality: 'best' })).toEqual(['mel_band_roformer_kim']);
  });

  it('has no model whose own stems change what a description of a standard sound gets', () => {
    const usual = ['htdemucs', 'rnnoise'].map((id) => findModel(catalogue.models, id));
    const all = [...usual, ...catalogue.models.filter(hasOwnStems)];
    const phrases = ['no drums', 'just the bass', 'karaoke', 'remove the music', 'only the dialogue', 'denoised'];
    for (const description of [...phrases, 'remove the background noise', 'backing track', 'isolate the vocals']) {
      const options = separationOptionsSchema.parse({ description });
      expect([description, planSeparation(options, all)]).toEqual([description, planSeparation(options, usual)]);
    }
  });

  it('keeps SCNet-large for `best`, and the list price for the overlap that SCNet calls for', () => {
    const both = ['scnet', 'scnet_large'].map((id) => findModel(catalogue.models, id));
    const planned = (quality) => planSeparation(separationOptionsSchema.parse({ quality }), both);
    expect(planned('balanced')).toMatchObject({ models: [{ id: 'scnet' }], passes: 1 });
    expect(planned('best')).toMatchObject({ models: [{ id: 'scnet_large' }], passes: 2 });
  });

  it("makes a manifest of every row of UVR's table, the karaoke and reverb models too", async () => {
    const table = await loadUvrTable();
    const own = Object.values(table)
      .map((row) => uvrManifest('model.onnx', row))
      .filter(hasOwnStems);
    expect(own.map(({ input, stems, rest }) => [input, ...stems, rest])).toEqual([
      ['vocals', 'backing_vocals', 'lead_vocals'],
      ['vocals', 'lead_vocals', 'backing_vocals'],
      [undefined, 'reverb', 'dry'],
    ]);
    const { parameters, stems } = findModel(catalogue.models, 'UVR_MDXNET_KARA_2.onnx');
    expect(own[0]).toMatchObject({ parameters, stems });
    const vocFt = uvrManifest('model.onnx', table['77d07b2667ddf05b9e3175941b4454a0']);
    expect(vocFt.parameters).toEqual(findModel(catalogue.models, 'UVR-MDX-NET-Voc_FT.onnx').parameters);
  });
});

describe('pulling', () => {
  const content = weights('pulled');
  let server, entry, folder;

  /** Honours ranges, and breaks the connection after `limit` bytes. */
  function serve({ headers, response }, { limit = Infinity, body = content } = {}) {
    const start = Number(/\d+/.exec(headers.range ?? '0')[0]);
    const range = start > 0 && { 'content-range': `bytes ${start}-${body.length - 1}/${body.length}` };
    response.writeHead(range ? 206 : 200, { 'content-length': body.length - start, ...range });
    if (start + limit >= body.length) response.end(body.subarray(start));
    else response.write(body.subarray(start, start + limit), () => response.socket.end());
  }

  const installedBytes = () => readFile(join(folder, 'pulled/a.onnx'));

  beforeEach(async () => {
    server = await startLoopbackServer(serve);
    const file = { name: 'a.onnx', url: `${server.url}/a.onnx`, sha256: digest(content), size_bytes: content.length };
    [entry, folder] = [entryOf({ id: 'pulled', files: [file] }), path()];
  });
  afterEach(() => server.stop());

  async function interruptedPull() {
    const stop = new AbortController();
    server.answer = ({ response }) => response.writeHead(200).write(content.subarray(0, 10_000));
    await expect(pullModel(entry, folder, { signal: stop.signal, onProgress: () => stop.abort() })).rejects.toThrow();
    expect(await ownModels(folder)).toEqual([]);
  }

  it('follows a redirect, reports progress, and fetches nothing twice', async () => {
    server.answer = (request) =>
      request.path === '/a.onnx' ? request.response.writeHead(302, { location: '/cdn' }).end() : serve(request);
    const progress = [];
    await pullModel(entry, folder, { onProgress: (_, fraction) => progress.push(fraction) });
    await pullModel(entry, folder);
    expect([progress.at(-1), server.received.length]).toEqual([1, 2]);
    expect(await ownModels(folder)).toEqual([entry]);
    expect(await readdir(join(folder, 'pulled'))).toEqual(['a.onnx', 'model.json']);
  });

  it('resumes after an interruption', async () => {
    await interruptedPull();
    server.answer = serve;
    await pullModel(entry, folder);
    expect(server.received[1].headers.range).toMatch(/^bytes=[1-9]\d*-$/);
    expect((await installedBytes()).equals(content)).toBe(true);
  });

  it('starts over for a server that ignores ranges', async () => {
    await interruptedPull();
    server.answer = ({ response }) => response.end(content);
    await pullModel(entry, folder);
    expect((await installedBytes()).equals(content)).toBe(true);
  });

  it('goes on by itself after a broken connection and a busy server', async () => {
    const faults = [(request) => serve(request, { limit: 20_000 }), ({ response }) => response.writeHead(503).end()];
    server.answer = (request) => (faults.shift() ?? serve)(request);
    await pullModel(entry, folder);
    expect((await installedBytes()).equals(content)).toBe(true);
  });

  it('repairs a damaged file', async () => {
    await pullModel(entry, folder);
    await writeFile(join(folder, 'pulled/a.onnx'), 'Damaged.');
    await pullModel(entry, folder);
    expect((await installedBytes()).equals(content)).toBe(true);
  });

  it.each([
    ['other bytes', (request) => serve(request, { body: weights('others') }), /has the SHA-256/],
    ['too many bytes', (request) => serve(request, { body: weights('pulled', 90_000) }), /is larger than/],
    ['a 404', ({ response }) => response.writeHead(404).end(), /answered 404/],
  ])('installs nothing from %s, and succeeds afterwards', async (_, answer, message) => {
    server.answer = answer;
    await expect(pullModel(entry, folder)).rejects.toThrow(message);
    expect(await ownModels(folder)).toEqual([]);
    server.answer = serve;
    expect(await pullModel(entry, folder)).toEqual(entry);
  });

  it('downloads nothing that it could not verify', async () => {
    const unpinned = entryOf({ id: 'pulled', files: [{ name: 'a.onnx', url: server.url }] });
    await expect(pullModel(unpinned, folder)).rejects.toThrow(/models add --as pulled/);
    expect(server.received).toEqual([]);
  });
});

describe('adding', () => {
  const [known, voice, band] = ['known', 'voice', 'band'].map((seed) => weights(seed));
  const uvrFile = weights('uvr', 10_300_000);
  const pair = [
    { name: 'vocals.onnx', role: 'vocals', sha256: digest(voice) },
    { name: 'accompaniment.onnx', role: 'instrumental', sha256: digest(band) },
  ];
  const models = [
    entryOf({ id: 'known', aliases: ['Known.ckpt'], files: [{ name: 'k.onnx', sha256: digest(known) }] }),
    entryOf({ id: 'pair', architecture: 'spleeter', stems: ['vocals', 'instrumental'], files: pair }),
  ];
  const uvrTable = { [digest(uvrFile.subarray(-10_240_000), 'md5')]: [6144, 2048, 512, 1.035, 'instrumental'] };

  async function add(files, flags = {}, beside = {}) {
    const [source, modelDirectory] = [dirname(path()), path()];
    for (const [name, bytes] of Object.entries({ ...files, ...beside })) await writeFile(join(source, name), bytes);
    const paths = Object.keys(files).map((name) => join(source, name));
    await mkdir(modelDirectory);
    const request = { paths, modelDirectory, catalogue: { models, unsupported: [] }, uvrTable, ...flags };
    const added = await addModel(request).catch(async (error) => {
      expect(await readdir(modelDirectory)).toEqual([]);
      throw error;
    });
    expect(await ownModels(modelDirectory)).toEqual([added.manifest]);
    return added;
  }

  it('knows files by their SHA-256, whatever their names and order', async () => {
    expect(await add({ 'download (1)': known })).toEqual({ manifest: models[0], warnings: [] });
    expect((await add({ 'vocals.onnx': band, 'b.onnx': voice })).manifest).toEqual(models[1]);
  });

  it("knows an MDX-Net file by UVR's hash", async () => {
    expect((await add({ 'UVR-MDX-NET Inst #2.onnx': uvrFile })).manifest).toMatchObject({
      id: 'uvr_mdx_net_inst_2',
      architecture: 'mdx',
      parameters: { fft_size: 6144, bins: 2048, frames: 512, compensate: 1.035 },
      stems: ['instrumental'],
      commercial_use: false,
    });
  });

  it('takes a file as a declared entry, and says that it differs', async () => {
    const { manifest, warnings } = await add({ 'mine.onnx': voice }, { as: 'known.ckpt', id: 'mine' });
    expect(manifest).toMatchObject({ id: 'mine', aliases: [], files: [{ name: 'k.onnx', sha256: digest(voice) }] });
    expect(warnings).toEqual([expect.stringContaining('differs')]);
  });

  const manifestText = (file) => `\uFEFF${JSON.stringify({ ...models[0], id: 'own', files: [file] })}`;

  it('takes a manifest as Notepad saves it, and fills in the hash', async () => {
    const { manifest } = await add({ 'own.JSON': manifestText({ name: 'o.onnx' }) }, {}, { 'o.onnx': band });
    expect(manifest.files).toEqual([{ name: 'o.onnx', sha256: digest(band) }]);
  });

  it.each([
    ['an unknown file', { 'a.onnx': weights('strange') }, {}, /--as/],
    ['a PyTorch file', { 'a.pth': 'PK..' }, { as: 'known' }, /not an ONNX file/],
    ['half of a model', { 'a.onnx': voice }, {}, /vocals.onnx, accompaniment.onnx/],
    ['files that could be either', { 'a.onnx': known, 'b.onnx': weights(1) }, { as: 'pair' }, /those names/],
    ['an id that is a path', { 'a.onnx': known }, { id: '../out' }, /An id has/],
    ['a broken manifest', { 'a.json': '{' }, {}, /is not JSON/],
    ['a manifest whose file is a path', { 'a.json': manifestText({ name: '../o.onnx' }) }, {}, /files.0.name/],
    ['a manifest without its file', { 'a.json': manifestText({ name: 'o.onnx' }) }, {}, /o.onnx is missing/],
  ])('refuses %s', async (_, files, flags, message) => {
    await expect(add(files, flags)).rejects.toThrow(message);
  });
});
