import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { logFileWriter } from '../src/service/log-file.ts';
import { startProgram } from '../src/service/program.ts';
import { supervise } from '../src/system/supervisor.ts';
import { eventually } from '#testing/eventually';
import { scratchFolders } from './support.ts';

const scratch = scratchFolders();

function program(source, options = {}) {
  const script = join(scratch(), 'main.js');
  writeFileSync(script, source);
  return startProgram({ name: 'The API', script, environment: {}, onLog: () => {}, ...options });
}

test('a program that ends before it is ready fails the start with its last words', () =>
  expect(program('console.error("PORT: is required"); process.exit(3)')).rejects.toThrow(
    'The API did not start (exit code 3).\nPORT: is required',
  ));

test('a start can be abandoned', async () => {
  const abandon = new AbortController();
  const options = { signal: abandon.signal, onLog: () => abandon.abort(new Error('Never mind')) };
  await expect(program('console.log("loading"); setInterval(() => {}, 1000)', options)).rejects.toThrow('Never mind');
});

test('restarts wait longer each time, carry on past a failed one, and end at stop', async () => {
  const notices = [];
  const sources = ['process.send({ type: "ready" }, () => setTimeout(() => process.exit(1), 100))', 'process.exit(2)'];
  const supervised = await supervise(
    'The API',
    () => program(sources.shift()),
    (text) => notices.push(text),
  );
  await eventually(() => expect(notices.length).toBeGreaterThanOrEqual(2));
  await supervised.stop();
  expect(notices.slice(0, 2)).toEqual([
    'The API ended unexpectedly. Restarting it in 0.5 s.',
    'The API did not start (exit code 2).\nThe API is still down. Restarting it in 1 s.',
  ]);
});

test('a log keeps its newest lines in two bounded files', async () => {
  const folder = scratch();
  const write = logFileWriter(join(folder, 'api.log'), 9);
  for (let line = 10; line < 20; line++) await write(String(line));
  const contents = readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]);
  expect(Object.fromEntries(contents)).toEqual({ 'api.log': '19\n', 'api.log.1': '16\n17\n18\n' });
});
