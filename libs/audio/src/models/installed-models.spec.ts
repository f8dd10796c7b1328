import { mkdir, mkdtemp, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeTinyModel } from '#testing/tiny-model';
import { installedModels, locateModels } from './installed-models.ts';

let folder;
const idsIn = async (directory) => (await installedModels(directory)).map(({ id }) => id);
const editManifest = async (edit) => {
  const path = join(folder, 'tiny', 'model.json');
  await writeFile(path, edit(await readFile(path, 'utf8')));
};
beforeEach(async () => void (folder = await writeTinyModel(await mkdtemp(join(tmpdir(), 'stemhouse-test-')))));
afterEach(() => rm(folder, { recursive: true }));

it('has the bundled models without a folder, and leaves out those that are disabled', async () => {
  expect(await idsIn(join(folder, 'absent'))).toEqual(['drum_parts', 'htdemucs', 'rnnoise']);
  expect(await idsIn(folder)).toEqual(['drum_parts', 'rnnoise', 'tiny']);
  await writeFile(join(folder, 'disabled.txt'), '\uFEFFRNNoise\r\n tiny\r\n');
  expect(await idsIn(folder)).toEqual(['drum_parts', 'htdemucs']);
});

it('passes over stray files and unfinished downloads, and reads a manifest that Notepad saved', async () => {
  await mkdir(join(folder, 'downloading'));
  await writeFile(join(folder, 'notes.txt'), '');
  await editManifest((text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`);
  expect(await idsIn(folder)).toEqual(['drum_parts', 'rnnoise', 'tiny']);
});

it("lets a model in the folder take a bundled one's place", async () => {
  await writeTinyModel(folder, { manifest: { id: 'htdemucs' } });
  await rm(join(folder, 'disabled.txt'));
  const found = (await locateModels(folder)).filter(({ manifest }) => manifest.id === 'htdemucs');
  expect(found).toMatchObject([{ directory: join(folder, 'htdemucs'), bundled: false }]);
});

it.each([
  ['it is not JSON', () => editManifest((text) => text.slice(1))],
  ['needs its sha256', () => editManifest((text) => text.replace(/,\s*"sha256": "\w+"/, ''))],
  ['Use a plain file name', () => editManifest((text) => text.replace('tiny.onnx', '../tiny.onnx'))],
  ["must be the folder's name", () => rename(join(folder, 'tiny'), join(folder, 'other'))],
  ['a folder of its own', () => writeFile(join(folder, 'model.json'), '{}')],
])('refuses a folder: %s', async (reason, damage) => {
  await damage();
  await expect(installedModels(folder)).rejects.toMatchObject({
    code: 'model_unavailable',
    message: expect.stringContaining(reason),
  });
});
