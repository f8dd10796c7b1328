import { openAsBlob } from 'node:fs';
import { mkdtempDisposable } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startInfrastructure, startLocalService } from '#local';
import { startLoopbackServer } from '#testing/loopback-server';
import { startProgram } from '#testing/programs';
import { writeTinyModel } from '#testing/tiny-model';
import { readAnswer } from './answers.ts';
import { dumpDatabase } from './database-rows.ts';
import { type Holdings, leaveUnfinished, ServiceFiller } from './fill-service.ts';
import { dataFolderIn, packRecording, type Recording, settingsIn } from './recording.ts';

async function fill(
  folder: string,
  receiverUrl: string,
): Promise<Pick<Recording, 'answers'> & { finished: Omit<Holdings, 'unfinished'>; assetId: string }> {
  await using stack = new AsyncDisposableStack();
  const service = await startLocalService({
    dataDirectory: dataFolderIn(folder),
    port: 0,
    environment: settingsIn(folder),
  });
  stack.defer(() => service.stop());
  const [user, admin] = [
    { url: service.url, token: service.apiKey },
    { url: service.url, token: service.adminApiKey },
  ];
  const filler = new ServiceFiller(user, admin, receiverUrl, folder);
  const finished = await filler.fill();
  const assetId = await filler.uploadAsAdmin();
  const answers = [];
  for (const [caller, paths] of [
    [user, filler.paths.user],
    [admin, filler.paths.admin],
  ] as const) {
    for (const path of new Set(paths))
      answers.push({ token: caller.token, path, body: await readAnswer(caller, path) });
  }
  return { finished, assetId, answers };
}

/** `serve` always has a worker, so this starts the API alone on its folder. */
async function addUnfinished(folder: string, token: string, assetId: string): Promise<Holdings['unfinished']> {
  await using stack = new AsyncDisposableStack();
  const infrastructure = await startInfrastructure({ directory: dataFolderIn(folder) });
  stack.defer(() => infrastructure.stop());
  const settings = { STEMHOUSE_ENV: 'development', PORT: '0', PUBLIC_URL: 'http://127.0.0.1' };
  const api = await startProgram('api', { ...infrastructure.environment, ...settings });
  stack.defer(() => api.stop().then(() => undefined));
  const caller = { url: `http://127.0.0.1:${api.port}`, token };
  return await leaveUnfinished(caller, assetId, await openAsBlob(join(folder, 'song.wav')));
}

/** Has this checkout fill a data folder from synthetic audio, and keeps that folder with what the API says of it. */
export async function recordData(archive: string): Promise<void> {
  await using stack = new AsyncDisposableStack();
  const { path: folder } = stack.use(await mkdtempDisposable(join(tmpdir(), 'stemhouse-release-')));
  const receiver = await startLoopbackServer(({ path, response }) =>
    response.writeHead(path === '/refusing' ? 503 : 200).end(),
  );
  stack.defer(() => receiver.stop());
  await writeTinyModel(join(folder, 'models'));

  const { finished, assetId, answers } = await fill(folder, receiver.url);
  const holdings = { ...finished, unfinished: await addUnfinished(folder, finished.keys.admin, assetId) };
  const rows = await dumpDatabase(dataFolderIn(folder));
  await packRecording(folder, { recordedAt: Date.now(), receiverUrl: receiver.url, holdings, answers, rows }, archive);
}
